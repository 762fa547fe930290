"""`python -m cadenza` is the `cadenza` command."""

import sys

from cadenza.cli import main

if __name__ == "__main__":
    sys.exit(main())
