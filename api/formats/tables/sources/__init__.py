"""Internal: the files and objects that hold tables, each read into sheets of cells."""
