"""What the window holds: the open project, its undo steps, its jobs and the preferences."""
