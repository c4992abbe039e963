"""Build the library for this checkout. ROBUSTSPANNER_TARGET chooses another platform."""

import argparse
import inspect
import re
import sys
from pathlib import Path

from native.building import build_library
from native.kernels import KERNELS
from native.linker import LinkError
from native.targets import chosen_target, own_target
from robustspanner.runtime import Kernel
from robustspanner.runtime.library import LIBRARY


def described(kernel: Kernel) -> str:
    heading = inspect.getsource(kernel).partition("(")[2].partition(") ->")[0]
    parameters = re.sub(r"\s+", " ", heading).strip(" ,")
    return f"{kernel.__module__}.{kernel.__name__}({parameters})"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m native", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=LIBRARY)
    parser.add_argument(
        "--list", action="store_true", help="only print the kernels and their types"
    )
    options, target = parser.parse_args(), chosen_target()
    if options.list:
        print(*map(described, KERNELS), sep="\n")
    elif target is None:
        sys.exit("this platform is not in native/targets.py")
    elif target != own_target() and options.output == LIBRARY:
        sys.exit("a library for another platform needs --output")
    else:
        try:
            build_library(target, options.output)
        except LinkError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
