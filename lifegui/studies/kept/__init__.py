"""Studies that a project keeps. Each is an analysis that draws on others, and follows them."""
