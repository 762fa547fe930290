"""Outside programs that some tests need."""

import os

import pytest


def missing(reason):
    """A developer may do without a program, but CI must not pass by skipping its tests."""
    required = os.environ.get("CADENZA_TEST_TOOLS") == "required"
    (pytest.fail if required else pytest.skip)(reason)
