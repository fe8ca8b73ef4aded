"""What runs analyses many times: comparisons, sweeps, batches and the validation."""
