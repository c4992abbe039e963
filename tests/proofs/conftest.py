import pytest

from proofs.builds import Build
from proofs.samples import samples
from tests.inputs import EXPECTED, case


@pytest.fixture(scope="package")
def builds():
    named = [(name, case(name)) for name in EXPECTED]
    return [(name, Build.of(rows)) for name, rows in (*named, *samples(3))]
