"""Internal: bound literals, the trail, propagation and clause learning."""
