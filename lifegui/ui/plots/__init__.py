"""Plots, on top of pyqtgraph."""
