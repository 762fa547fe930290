"""The `trace` of a solve: each moved bound and each conflict, in the model's words."""
