"""Internal: a shop from a planner's tables.

`sources` gives sheets of cells, `roles` and `table` find the columns in them, `cells` and `values`
say what those mean, and `shop` makes the model. Faults are gathered all along, and raised together.
"""
