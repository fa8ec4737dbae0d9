"""``python -m reachbay.app``, and the entry of the desktop bundle."""

import multiprocessing
import sys

from reachbay.app.cli import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # in a bundle, worker processes start through this same entry
    sys.exit(main())
