"""Comparisons, sweeps and the validation, each in a dialog."""
