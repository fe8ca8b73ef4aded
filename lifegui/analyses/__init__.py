"""One module or package per analysis: its settings, its run and its result. Also L-files."""
