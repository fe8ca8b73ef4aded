"""The document, and its HDF5 file."""
