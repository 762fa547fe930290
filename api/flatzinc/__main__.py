"""`python -m cadenza.flatzinc` is `fzn-cadenza`."""

import sys

from cadenza.flatzinc.command import main

if __name__ == "__main__":
    sys.exit(main())
