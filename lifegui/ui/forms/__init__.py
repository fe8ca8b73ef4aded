"""Forms and tables, made from the settings models."""
