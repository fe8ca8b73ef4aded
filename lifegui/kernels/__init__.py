"""Where compiled kernels are kept, and for which processor."""
