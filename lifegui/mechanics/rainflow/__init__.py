"""Rainflow counting after ASTM E1049, on exact values."""
