"""Internal: branching, optimisation and local search."""
