"""Sample files and tables in each format."""
