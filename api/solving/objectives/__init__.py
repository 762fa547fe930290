"""Objectives in order of importance. A single one is the simplest case."""
