"""The model's expressions as the totals that the local search keeps up to date."""
