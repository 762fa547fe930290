"""Internal: the propagators."""
