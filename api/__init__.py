"""Cadenza, a constraint solver for scheduling."""
