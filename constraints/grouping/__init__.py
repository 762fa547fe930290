"""Tasks that may overlap only with their own kind: batches, and the values of a state."""
