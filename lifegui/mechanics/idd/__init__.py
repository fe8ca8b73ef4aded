"""Integration of Damage Differentials (Stefanov): multiaxial fatigue without counting."""
