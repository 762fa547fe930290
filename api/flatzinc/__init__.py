"""Internal: the FlatZinc solver, which restates a flat model as model data.

file -> reading/ -> flat/ (rules, simplified) -> recovery/ (the schedule in them) -> stating/
"""
