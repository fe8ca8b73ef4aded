"""Creep rupture under variable load: Mikhailov and Namestnikova's NES rules, and Robinson's."""
