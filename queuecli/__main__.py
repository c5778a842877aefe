"""`python -m queuecli`."""

import sys

from queuecli.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
