"""The risk of failure under creep and fatigue together (Bína and Bielak)."""
