"""Internal: what a cell means. Each parser raises CellError with the cause."""
