"""Looking at a record, and giving its channels their roles."""
