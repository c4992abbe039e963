"""The test bench: degenerate inputs, and a fuzzer that runs anyone's code on them.

In: a seed, and a function or a command. Out: points, or `Findings`. Start at `fuzzer`. Imports
`files` and what is below it. `fuzz`, `Findings`, `Failure` and `point_sets` are public.
"""

from robustspanner.testing.families import DEGENERATE, RANDOM, generate
from robustspanner.testing.fuzzer import TIMEOUT, Failure, Findings, fuzz
from robustspanner.testing.strategies import point_sets
from robustspanner.testing.subjects import SUBJECTS

__all__ = [
    "DEGENERATE",
    "RANDOM",
    "SUBJECTS",
    "TIMEOUT",
    "Failure",
    "Findings",
    "fuzz",
    "generate",
    "point_sets",
]
