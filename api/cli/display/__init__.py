"""Internal: what the command prints for people."""
