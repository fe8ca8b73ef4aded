"""The dialogs that bring a record into the project."""
