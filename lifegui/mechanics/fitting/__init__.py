"""Material constants from test results."""
