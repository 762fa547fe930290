"""The project file, Cadenza's own JSON format. schema.json describes it."""

from cadenza.formats.project.reader import parse

__all__ = ["parse"]
