"""Batch resources and states, whose tasks overlap only with their own kind."""
