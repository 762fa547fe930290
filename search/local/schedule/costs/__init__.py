"""What a schedule costs and breaks, and what a change to it is likely to cost."""
