"""From the text of a FlatZinc file to its items."""
