"""``python -m reachbay.app``, and the entry of the desktop bundle."""

import multiprocessing
import sys

from reachbay.app.cli import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # in a bundle, worker processes start through this same entry
    if sys.argv[1:2] == ["--cad-child"]:  # and so does the process that holds the CAD kernel
        from reachbay.core.cad.child import serve

        serve(sys.argv[2])
    else:
        sys.exit(main())
