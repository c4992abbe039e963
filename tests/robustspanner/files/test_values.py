"""Further columns, read as doubles."""

import numpy as np
import pandas as pd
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


@pytest.mark.parametrize(
    ("kind", "content", "column"),
    [
        ("xyz", "0 0 1.5\n1 1 7\n", "3"),
        ("node", "2 2 1 0\n1 0 0 1.5\n2 1 1 7\n", "4"),
        ("poly", "2 2 1 0\n1 0 0 1.5\n2 1 1 7\n0 0\n0\n", "4"),
        ("csv", "z,wkt\n1.5,POINT (0 0)\n7,POINT (1 1)\n", "z"),
        ("jsonl", '{"x": 0, "y": 0, "z": 1.5}\n{"x": 1, "y": 1, "z": 7}\n', "z"),
    ],
)
def test_text_formats(tmp_path, kind, content, column):
    (path := tmp_path / f"p.{kind}").write_text(content)
    assert read_points(str(path), Options(), [column]).values.tolist() == [[1.5], [7]]


def test_binary_formats(tmp_path):
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 1], "z": [1.5, 7]})
    frame.to_parquet(tmp_path / "p.parquet")
    np.save(tmp_path / "p.npy", frame.to_records(index=False))
    for path in tmp_path.iterdir():
        assert read_points(str(path), Options(), ["z"]).values.tolist() == [[1.5], [7]]
