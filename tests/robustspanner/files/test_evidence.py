"""What contradicts a reading stops it or gets a warning. What is merely unused does neither."""

import pandas as pd
import pytest

from robustspanner import InputError, PlanarWarning, Spanner
from robustspanner.files import Options, read_points

CORNER = [(0, 0), (4, 0), (4, 3)]
HEAD, ROWS = "name,x,y\n", "a,0,0\nb,4,0\nc,4,3\n"
TSPLIB = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n1 0 0{z}\n2 4 0{z}\n3 4 3{z}\n"

pytestmark = pytest.mark.filterwarnings("error", "ignore::robustspanner.PlanarWarning")


@pytest.fixture
def read(tmp_path):
    def run(content, kind="csv", values=(), **options):
        (path := tmp_path / f"p.{kind}").write_text(content, "utf-8")
        return read_points(str(path), Options(**options), values)

    return run


@pytest.mark.parametrize(
    "content",
    [
        *(HEAD + units + ROWS for units in (",m,m\n", "-,-,m\n", "-,[ft],[ft]\n", "---,---,---\n")),
        *(HEAD + f",{unit},{unit}\n" + ROWS for unit in ("m E", "US survey feet", "float64")),
        "name,lon,lat\n,degrees_east,degrees_north\n" + ROWS,
        *(
            HEAD + ROWS + footer
            for footer in (
                "Source: county survey, 2024",
                "\n,,\nCounty survey,,\nSheet 2,,",
                "* estimated,,",
                "(3 rows)",
                "Surveyed in May 2024",
                "Total,,",
                "Exported 2024-05-01 12:00",
                "1) estimated",
                "Coordinates in metres,,",
            )
        ),
        "0 0\n4 0\n4 3\n\nEnd of file\n",
        'x,y,note\n0,0,"A" LINE\n4,0,6" PIPE\n4,3,"B" or "C" WALL\n',
        'note,x,y\n"A, B" LINE,0,0\n"A" "B",4,0\nc,4,3\n',
        "name,Northings,Eastings\na,0,0\nb,0,4\nc,3,4\n",
        *(
            f"{names}\n0,0\n0,4\n3,4\n"
            for names in (
                "Latitud,Longitud",
                "Breite,Länge",
                "纬度,经度",
                "위도,경도",
                "lati,longi",
            )
        ),
        "POINT_X,POINT_Y,Latitud,Longitud\n0,0,9,9\n4,0,9,9\n4,3,9,9\n",
        "lon,lat,lon_min,lon_max,lat_min,lat_max\n0,0,0,9,0,9\n4,0,0,9,0,9\n4,3,0,9,0,9\n",
        "lon,ew,lat,ns\n0,E,0,N\n4,E,0,N\n4,E,3,N\n",
        "x,y,side\n0,0,W\n4,0,E\n4,3,W\n",
        "x,y\n0d0,0\n4.0D00,0\n4,30D-01\n",
        'wkt\n"MULTIPOINT (0 0, 4 0)"\n"MULTIPOINT Z ((4 3 9))"\n',
        "x,y,wkt\n0,0,POINT (0 0)\n4,0,POINT (4.001 0)\n4,3,\n",
        TSPLIB.format("EUC_3D", z=" 5"),
    ],
)
def test_what_is_no_reason_to_refuse_or_warn(read, content):
    assert read(content).points.exact == CORNER


def test_skipped_lines_are_counted(read):
    assert read(HEAD + ",m,m\n" + ROWS + "Note: none\n").notes == ("2 lines skipped (2, 6)",)


def test_fields_that_a_format_may_add_or_leave_out(read):
    assert read("3 2 1 1\n1 0 0 9 1\n2 4 0 9\n3 4 3\n", "node").points.exact == CORNER
    for content, kind in (
        ("1 3 0 0\n1 0 0 5\n", "node"),
        (TSPLIB.format("MAN_3D", z=" 5"), "tsp"),
        ("0 0 5\n", "xyz"),
    ):
        assert read(content, kind, ["z"]).values[0, 0] == 5


@pytest.mark.parametrize(
    "last",
    ["d,,", "d,5,", "d", "North gate of the yard,,", "\nd;4;5", "Gate: 2,5,", "Note: a\nd,?,5"],
)
def test_a_row_that_lacks_a_coordinate_is_no_footnote(read, last):
    with pytest.raises(InputError, match=r"line [56]: "):
        read(HEAD + ROWS + last)


@pytest.mark.parametrize(
    ("content", "message", "cure"),
    [
        ("X;Y;Z\n998;1.002;10,5\n", "line 2: '1.002'.*'10,5'; pass --decimal ,", {"decimal": ","}),
        ("X\tY\tZ\n998\t1.002\t1.010,5\n", "--decimal ,", {"decimal": ","}),
        ("X;Y;Z\n998;1,002;10.5\n", "--decimal \\.", {"decimal": "."}),
        ("Origin,5,6\nname,x,y\na,998,1002\n", "line 2: .*--skip 1", {"skip": 1}),
        ("x0,y0\n5,6\n\nx,y\n998,1002\n", "line 4: .*--skip 3", {"skip": 3}),
        ("lon_deg,lat_deg,lon_min,lat_min\n998,1002,1,2\n", "minutes", {"x": "1", "y": "2"}),
        ("lon,min,sec,lat,min,sec\n998,1,2,1002,3,4\n", "minutes.*--x", {"x": "1", "y": "4"}),
        ("X;Y;A\n998;1.002;1.200.000\n", "--decimal ,", {"decimal": ","}),
        ("X;Y;Z\n998;1.002;1\n998;1.002;10,5 m\n", "--decimal ,", None),
        ("x,y\n-,-\n1,2\n", "line 2: '-' is not a number", None),
        ("x,y\neast,north\n998,1002\n", "line 2: .*--skip 1", {"skip": 1}),
        ("lon_d,lon_m,lat_d,lat_m\n998,1,1002,2\n", "minutes", {"x": "1", "y": "3"}),
        ("latd,latm,lats,longd,longm,longs\n1,2,3,4,5,6\n", "minutes", None),
        ("x_deg,x_min,y_deg,y_min\n1,2,3,4\n", "minutes", None),
        ("x,y\n48°18',11°24'\n", "degrees and minutes", None),
        ("lat,lon\n48:18:00,-11:24:00\n", "degrees and minutes", None),
        ("x,y\n1,2\n48d18,11d24\n", "line 3: '48d18' looks like degrees and minutes", None),
        ("lon,lat\n11E24,48\n", "degrees and minutes", None),
        ('[{"lon": "11d5", "lat": "48"}]', "degrees and minutes", None),
    ],
)
def test_what_stops_the_reading(read, content, message, cure):
    with pytest.raises(InputError, match=message):
        read(content)
    assert not cure or read(content, **cure).points.exact == [(998, 1002)]


def test_the_decimal_mark_of_a_value_is_that_of_the_table(read):
    with pytest.raises(InputError, match="--decimal ,"):
        read("x;y;z\n0,5;1;1.002\n", values=["z"])
    for content in ('x,y,n\n1.25,1.125,"3,5"\n', 'x,y,n\n1.250,1.125,"1,250"\n'):
        assert read(content).points.exact == [(1.25, 1.125)]


@pytest.mark.parametrize(
    ("content", "kind", "message", "cure"),
    [
        (
            HEAD + ROWS + "Total:,8,3\n,,\n",
            "csv",
            "line 5.*--comment 'Total:'",
            {"comment": "Total:"},
        ),
        (HEAD + ROWS + "Summe,8,3\nd,1,1\n", "csv", "line 5 looks like a total", {"comment": "S"}),
        (HEAD + ROWS + ",8,3\n", "csv", "line 5 looks like a total", {"comment": ","}),
        ('x,y,n\n0,0,"\n4,0,"\n4,3,a\n', "csv", "line 2: a quote takes in", None),
        ("lat,ns,lon,ew\n1,S,2,E\n", "csv", "'ns' gives a hemisphere.*--x", {"x": "3", "y": "1"}),
        ("lat,lon,a,b\n1,2,N,W\n", "csv", "'b' gives a hemisphere", None),
        ("lat,lon,lat_min,lon_min\n1,2,3,4\n", "csv", "minutes.*--x", {"x": "2", "y": "1"}),
        (HEAD + ROWS + "Σ,8,3\nSource: us", "csv", "line 5 looks like a total", None),
        ("1.0 5 2 9\n2.0 5 4 9\n", "xyz", "point numbers", None),
        ("lat,lon,a,LonRef\n1,2,3,West\n", "csv", "'LonRef' gives a hemisphere", None),
        ("x,y,g\n0,0,POINT (1 2)\n", "csv", "disagree.*--x g --y g", {"x": "g", "y": "g"}),
        ("1 50 20 9\n2 54 20 9\n", "xyz", "point numbers.*--x 2 --y 3", {"x": "2", "y": "3"}),
        ("17 5.5 2.5 9\n12 5.25 2.5 9\n", "xyz", "point numbers", {"x": "1", "y": "2"}),
    ],
)
def test_what_gets_a_warning(read, content, kind, message, cure):
    with pytest.warns(UserWarning, match=message):
        read(content, kind)
    assert not cure or read(content, kind, **cure).points


def test_a_grid_is_not_taken_for_numbering(read):
    for side in (3, 101):
        grid = "".join(f"{k % side} {k // side} 5 0\n" for k in range(2 * side))
        assert len(read(grid, "xyz").points) == 2 * side


def test_a_total_is_known_by_its_sums(read):
    rows = HEAD + "".join(f"p{k},{k + 0.5},7\n" for k in range(200))
    with pytest.warns(UserWarning, match="line 202 looks like a total"):
        read(rows + "Yhteensä,20000,1400")
    assert len(read(rows + "far,20000,1401").points) == 201
    assert len(read(HEAD + "a,0,0\nb,4,0\nc,1,3\nd,5,3").points) == 4


def test_geo_is_read_as_decimals(read):
    with pytest.warns(PlanarWarning, match="degrees and minutes"):
        assert read(TSPLIB.format("GEO", z="")).points.exact == CORNER


def test_a_frame_is_held_to_the_same_evidence():
    with pytest.raises(InputError, match="minutes"):
        Spanner(pd.DataFrame([[1, 2, 3, 4]], columns=["lat_deg", "lat_min", "lon_deg", "lon_min"]))
    with pytest.warns(UserWarning, match="hemisphere"):
        Spanner(pd.DataFrame({"lat": [1], "lon": [2], "lat_dir": ["S"]}))
