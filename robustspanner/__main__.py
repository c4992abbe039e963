"""``python -m robustspanner``."""

import sys

from robustspanner.cli.main import run

if __name__ == "__main__":
    sys.exit(run())
