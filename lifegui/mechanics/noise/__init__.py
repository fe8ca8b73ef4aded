"""Finding a sensor's noise in a record, and taking it out."""
