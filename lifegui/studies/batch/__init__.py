"""One analysis over many cases: the nodes of a model, or the files of a folder."""
