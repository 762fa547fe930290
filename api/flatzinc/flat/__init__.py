"""A flat model as a few kinds of rule over linear forms, and what simplifies those."""
