"""The centre of the window: one view for each kind of item."""
