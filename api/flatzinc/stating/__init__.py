"""States a flat model and its tasks as model data."""
