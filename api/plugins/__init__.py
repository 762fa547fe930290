"""Internal: hosts the user's propagators and branchers in an engine."""
