"""Rules on a bare engine, with no model, and plain statements to hold them against."""
