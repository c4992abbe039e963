"""Further columns, read as doubles."""

import pytest

from robustspanner import InputError
from robustspanner.files import Options, read_points


def test_by_name_and_by_number(tmp_path):
    (path := tmp_path / "p.csv").write_text("x;y;Z;t\n0;0;1,5;7\n1;1;1/4;8\n")
    assert read_points(str(path), Options(), ("z", "4")).values.tolist() == [[1.5, 7], [0.25, 8]]


def test_a_bad_value_names_its_line(tmp_path):
    (path := tmp_path / "p.csv").write_text("x,y,z\n0,0,1\n1,1,deep\n")
    with pytest.raises(InputError, match=r"line 3.*'deep' is not a number"):
        read_points(str(path), Options(), ("z",))
