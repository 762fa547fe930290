"""Internal: from the tables of a shop to its model."""
