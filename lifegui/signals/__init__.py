"""Oscillograms: reading, units, roles and generators."""
