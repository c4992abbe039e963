"""The quick reader of GeoJSON gives what the slow one does."""

import json
from random import Random

import pytest

from robustspanner import InputError
from robustspanner.files import Options, read_points
from robustspanner.files.documents import json_points
from robustspanner.files.documents.json_picking import pick

pytestmark = pytest.mark.filterwarnings("ignore::robustspanner.PlanarWarning")

VALUES = [0, -1.5e-7, 12, "", 'a"]}\\', "é\n/", True, False, None, [], {}, [[1], {"a": [None]}]]
PIECES = ["", *'[]{}",:\\ \n\t0-+.eEu', "null", "tru", '"a":1,', "\\u12", "01"]


def damaged(text, random):
    at = random.randrange(len(text))
    return text[:at] + random.choice(PIECES) + text[at + random.choice([0, 1, 1, 3]) :]


def test_the_grammar_is_that_of_the_json_module(either_way):
    random, verdicts = Random(0), set()
    for _ in range(3000):
        items = [{"a": random.choice(VALUES)}, *random.choices(VALUES, k=2)]
        text = "[" + damaged(json.dumps(items, indent=random.choice([None, 1]))[1:], random)
        try:
            end = json.JSONDecoder().raw_decode(text)[1]
        except ValueError:
            end = None
        picked = pick(text.encode() + b"\0", 0, [("a", 0)])
        assert (picked and picked.end) == end, text
        verdicts.add(end is None)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ('[{"b": {"a": 0}, "a": [1, 2]}, {"a": [[5], "x"], "aa": [3, 4]}]', b'2\0"x"\0'),
        ('[{"a": [1]}, {"a": 2}]', b""),
        ('[{"a": [1, 2]}, {}]', None),
        ('[{}, {"a": [1, 2], "a": [3, 4]}]', None),
        ('[{"a": [1, 2], "a": 0}, {"a": [3, 4]}]', None),
    ],
)
def test_a_column_has_one_value_from_each_item(text, column, either_way):
    assert pick(text.encode() + b"\0", 0, [("a", 1)]).columns == [column]


def random_file(random):
    features = []
    for k in range(4):
        place = [random.randint(-999, 999) / 10 for _ in range(random.choice([2, 3]))]
        shape = {"type": "Point", "coordinates": place}
        if random.random() < 0.03:
            shape = {"type": "MultiPoint", "coordinates": [place]}
        about = {"name": f'"é{k}', "z": k / 4, "features": [], "other": random.choice(VALUES)}
        members = [("type", "Feature"), ("id", k), ("geometry", shape), ("properties", about)]
        features.append(dict(random.sample(members, 4)))
    if random.random() < 0.3:
        return "".join(json.dumps(feature) + "\n" for feature in features)
    members = [("type", "FeatureCollection"), ("crs", "EPSG:25832"), ("features", features)]
    members += [("before", {"features": features[:1]})] * (random.random() < 0.1)
    return json.dumps(dict(random.sample(members, len(members))), indent=random.choice([None, 1]))


def test_whole_and_damaged_files(tmp_path, monkeypatch):
    random, path, slow = Random(1), tmp_path / "p.geojson", []
    read_slowly = json_points.read_geojson
    monkeypatch.setattr(json_points, "read_geojson", lambda *a: slow.append(1) or read_slowly(*a))

    def outcome(bulk_from, label):
        monkeypatch.setattr(json_points, "BULK_FROM", bulk_from)
        slow.clear()
        try:
            file = read_points(str(path), Options(id=label), ["z"])
        except InputError as error:
            return str(error)
        return file.points.exact, file.ids, file.values.tolist(), file.crs, file.where(3)

    quick = 0
    for _ in range(500):
        text, label = random_file(random), random.choice([None, "id", "name", "other", "type"])
        path.write_text(damaged(text, random) if random.random() < 0.6 else text)
        expected = outcome(10**9, label)
        assert outcome(0, label) == expected, path.read_text()
        quick += not slow and not isinstance(expected, str)
    assert quick > 100
