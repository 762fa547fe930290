"""Internal: a plan as files for people, and such a file read back."""

TIME_ZERO, TIME_ZONE = "Time 0", "Time zone"  # rows of a workbook's summary, which are read back
