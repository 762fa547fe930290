"""Other solvers, each with `solve(problem, seconds, workers, seed)`, for race.py."""
