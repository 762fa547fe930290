"""The precedence graph of a unary resource, as plug-ins see it."""
