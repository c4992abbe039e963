"""The quick reader of GeoJSON gives what the slow one does."""

import json
from random import Random

import pytest

from robustspanner import InputError
from robustspanner.files import Options, read_points
from robustspanner.files.documents import json_points

pytestmark = pytest.mark.filterwarnings("ignore::robustspanner.PlanarWarning")

VALUES = [0, -1.5e-7, 12, "", 'a"]}\\', "é\n/", True, False, None, [], {}, [[1], {"a": [None]}]]
PIECES = ["", *'[]{}",:\\ \n\t0-+.eEu', "null", "tru", '"a":1,', "\\u12", "01"]


def damaged(text, random):
    at = random.randrange(len(text))
    return text[:at] + random.choice(PIECES) + text[at + random.choice([0, 1, 1, 3]) :]


def random_file(random):
    features, on_shapes = [], random.random() < 0.2
    for k in range(4):
        place = [random.randint(-999, 999) / 10 for _ in range(random.choice([2, 3]))]
        shape = {"type": "Point", "coordinates": place}
        if random.random() < 0.03:
            shape = {"type": "MultiPoint", "coordinates": [place]}
        shape |= {"crs": "EPSG:4267"} if on_shapes and random.random() < 0.95 else {}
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
    assert quick > 60


@pytest.mark.parametrize("key", ["geometry", "coordinates", "n"])
def test_a_repeated_key_is_refused(tmp_path, monkeypatch, key):
    shape = {"type": "Point", "coordinates": [1, 2]}
    feature = {"type": "Feature", "geometry": shape, "properties": {"n": "a"}}
    first = json.dumps({"geometry": shape, "coordinates": [3, 4], "n": "b"}[key])
    text = json.dumps({"type": "FeatureCollection", "features": [feature]})
    (path := tmp_path / "p.json").write_text(text.replace(f'"{key}"', f'"{key}": {first}, "{key}"'))
    monkeypatch.setattr(json_points, "BULK_FROM", 0)
    with pytest.raises(InputError, match="repeats a key"):
        read_points(str(path), Options(id="n"))
