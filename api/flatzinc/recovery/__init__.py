"""Finds the tasks, machines, modes and makespan in a flat model."""
