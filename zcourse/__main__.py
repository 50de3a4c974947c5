"""`python -m zcourse`."""

import sys

from zcourse.cli import main

if __name__ == "__main__":
    sys.exit(main())
