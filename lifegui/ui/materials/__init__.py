"""The material database and fitting, in the window."""
