"""Which of a plug-in's methods is running."""

IDLE = 0
ATTACHING = 1
PROPAGATING = 2
CHOOSING = 3
