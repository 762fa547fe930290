"""Variables that are functions of others, and constraints on the values that variables take."""
