"""The plain views of a model that the makespan heuristics take."""
