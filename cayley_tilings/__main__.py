"""`python -m cayley_tilings`."""

import sys

from cayley_tilings.cli import main

if __name__ == "__main__":
    sys.exit(main())
