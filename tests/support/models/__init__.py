"""Models to test on, most of them drawn from a seed."""
