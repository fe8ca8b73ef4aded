"""From a table of tests to a material's constants."""
