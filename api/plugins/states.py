"""The named states of a hosted plug-in."""

# Which of its methods is running.
IDLE = 0
ATTACHING = 1
PROPAGATING = 2
CHOOSING = 3

# Its interest in a variable.
UNKNOWN = 0
KNOWN = 1  # watched or read
AWAITED = 2  # watched for Event.FIXED
