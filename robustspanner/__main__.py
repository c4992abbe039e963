"""``python -m robustspanner``."""

import sys

from robustspanner.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
