"""What all analyses share: the checks on a record and a material, and survival."""
