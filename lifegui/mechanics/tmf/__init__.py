"""Thermo-mechanical loops by the Prandtl operator (Nagode and Fajdiga), and their life."""
