"""The algebra of `docs/theory/detour.md`, as claims in the first-order theory of the reals.

Each step comes with a bolder conclusion, which must have a counterexample. That shows both that
the hypotheses can be met and that the solver tells a true step from a false one.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import z3

from proofs.claims import Claim, Formula, impossible, possible

ROOT2 = z3.Real("root2")
K, D = 3 + 2 * ROOT2, 2 + ROOT2
HAIR = z3.Q(1, 1000)

Vector: TypeAlias = tuple[Formula, Formula]


class Step(NamedTuple):
    name: str
    given: list[Formula]
    follows: Formula
    bolder: Formula


def inequalities() -> Iterator[Step]:
    """L1 to L7."""
    u, v, w, c, rho, m, f = z3.Reals("u v w c rho m f")

    cosines = [u > 0, v > 0, w >= 0, c * c <= 1, w * w == u * u + v * v - 2 * u * v * c]
    yield Step("L1(a)", cosines, w >= u - v * c, w > u - v * c)
    yield Step("L1(b)", [*cosines, c <= 0], (w > u) & (w > v), w > u + HAIR * v)

    # The cosines and sines of γ and β + γ. Those of β follow by the subtraction formulas.
    g, h, cos, sin = z3.Reals("g h cos sin")
    turns = [g * g + h * h == 1, cos * cos + sin * sin == 1, h >= 0]
    turns += [cos * g + sin * h >= 0, sin * g - cos * h >= 0, cos + sin <= 0]
    yield Step("L2(a)", turns, cos <= 0, cos < 0)
    yield Step("L2(b)", turns, -g - (1 + ROOT2) * cos >= 1, -g - (1 + ROOT2 - HAIR) * cos >= 1)

    blunt = [u >= 0, v >= 0, w >= 0, w * w >= u * u + v * v + ROOT2 * u * v]
    yield Step("L3", blunt, K * u + D * v <= K * w, K * u + (K / ROOT2 + HAIR) * v <= K * w)
    yield Step("L4", blunt, D * (u + v) ** 2 <= 4 * w * w, (D + HAIR) * (u + v) ** 2 <= 4 * w * w)

    cone = [rho > 0, rho <= 1, ROOT2 * c >= 1, c <= 1]
    base = [*cone, w >= 0, w * w == 1 + rho * rho - 2 * rho * c]
    yield Step("L5(a)", base, w < 1, w < 1 - HAIR)
    # The least constant that would do here is 1 / (1 - 2 sin(π/8)) = 4.262…
    round_corner, smaller = rho * m + 1 - rho, z3.Q(426, 100)
    yield Step(
        "L5(b)",
        [*cone, m >= 0, m * m == 2 - 2 * c],
        rho + K * round_corner <= K,
        rho + smaller * round_corner <= smaller,
    )
    yield Step("L5(c)", [*base, c <= rho], w * w <= 2 - ROOT2, w * w < 2 - ROOT2)

    i, j, top_i, top_j = z3.Reals("i j I J")
    halves = [i >= 0, i <= top_i, j >= 0, j <= top_j, top_i * top_j < 1]
    left, right = (1 + i * j) * (1 - top_i * top_j), (1 + top_i * top_j) * (1 - i * j)
    yield Step("L6", halves, left <= right, left < right)

    bent = [rho <= 1, w * w <= 2 - ROOT2, D * f * f <= 4 * w * w]
    yield Step("L7", bent, rho + K * f <= K, rho + (K - HAIR) * f <= K - HAIR)


def angle_sums() -> Iterator[Step]:
    """G1 to G3, in units of π/4. Member y lies between x and z in a fan of s."""
    xsy, sxy, xys, ysz, szy, syz = angles = z3.Reals("xsy sxy xys ysz szy syz")
    fan = [angle > 0 for angle in angles]
    fan += [xsy + sxy + xys == 4, ysz + szy + syz == 4, xsy + ysz <= 1, sxy + szy <= 4]
    yield Step("G1 and G2", fan, xys + syz >= 3, xys + syz > 3)
    yield Step("G3", [*fan, xys <= 1], sxy >= 2, sxy >= 2 + HAIR)


def sums_of_lengths() -> Iterator[Step]:
    """How the lemmas add up. A name of two letters is the distance between those points."""
    sa, sx, sy, ax, ay, xy, walk, g, cos = z3.Reals("sa sx sy ax ay xy walk g cos")
    budget = (sy - sa) + (1 + ROOT2) * ay
    stride = [xy > 0, sy >= sx - xy * g, ay >= ax - xy * cos, -g - (1 + ROOT2) * cos >= 1]
    stride += [walk <= (sx - sa) + (1 + ROOT2) * ax]
    yield Step("G5, a step", stride, walk + xy <= budget, walk + xy < budget)
    yield Step("G5, the end", [walk <= budget, sy <= sa + ay], walk <= D * ay, walk < D * ay)

    rho, rp, rt, ta, ra, aq, qp, rq, ap, az, zq, m = lengths = z3.Reals(
        "rho rp rt ta ra aq qp rq ap az zq m"
    )
    real = [length >= 0 for length in lengths]
    corner = rho * m + 1 - rho
    around = [rp <= corner, rho + K * corner <= K]
    yield Step("(1)", around, rho + K * rp <= K, rho + K * rp < K)

    route, w = K * rt + D * ta + D * aq + K * qp, K * ra + D * aq + K * qp
    yield Step("(2)", [*real, K * rt + D * ta <= K * ra], route <= w, route < w)
    for name, given, bend in [
        ("z = q", K * ra + D * aq <= K * rq, rq + qp),
        ("z = a", K * qp + D * aq <= K * ap, ra + ap),
        ("Case 1.1", aq <= az + zq, (ra + az) + (zq + qp)),
    ]:
        yield Step(f"(3), {name}", [*real, given], w <= K * bend, w < K * bend)

    direct = rho + D * rq + K * qp
    yield Step("Case 2.1", [*around, K * qp + D * rq <= K * rp], direct <= K, direct < K)


def positions() -> Iterator[Step]:
    """Who is behind what. The apex s is the origin."""

    def cross(u: Vector, v: Vector) -> Formula:
        return u[0] * v[1] - u[1] * v[0]

    def depth(y: Vector, x: Vector, z: Vector) -> Formula:
        """Positive if y is strictly behind xz, where x, y, z run counterclockwise."""
        return cross(x, y) + cross(y, z) - cross(x, z)

    # Being behind is an affine notion, so r and p may be the unit vectors.
    r, p, a, q = (1, 0), (0, 1), z3.Reals("a0 a1"), z3.Reals("q0 q1")
    fan = [a[0] > 0, a[1] > 0, q[0] > 0, q[1] > 0, cross(a, q) > 0]
    a_deep, q_deep = depth(a, r, p), depth(q, r, p)
    yield Step(
        "Case 1.1, both in front",
        [*fan, depth(a, r, q) < 0, depth(q, a, p) < 0],
        (a_deep < 0) & (q_deep < 0),
        a_deep < -HAIR,
    )
    z_is_q, z_is_a = [depth(a, r, q) >= 0, q_deep > 0], [depth(q, a, p) >= 0, a_deep > 0]
    yield Step("Case 2, a behind", [*fan, *z_is_q], a_deep > 0, a_deep > HAIR)
    yield Step("Case 2, q behind", [*fan, *z_is_a], q_deep > 0, q_deep > HAIR)

    # The line rp is now x = 1, and r is above the foot of s because the angle srp is obtuse.
    # A member is its slope, and its distance from s along the x-axis.
    r_slope, t_slope, a_slope, t_x, a_x = z3.Reals("r_slope t_slope a_slope t_x a_x")
    nearest = a_x * a_x * (1 + a_slope * a_slope) <= t_x * t_x * (1 + t_slope * t_slope)
    obtuse = [r_slope > 0, t_slope > r_slope, a_slope >= t_slope, t_x > 0, a_x > 1, nearest]
    yield Step("Case 2.1, t behind", obtuse, t_x > 1, t_x > 1 + HAIR)


def claims() -> Iterator[Claim]:
    for step in (*inequalities(), *angle_sums(), *sums_of_lengths(), *positions()):
        given = [ROOT2 > 0, ROOT2 * ROOT2 == 2, *step.given]
        yield impossible(step.name, [*given, ~step.follows])
        yield possible(f"{step.name}: a bolder conclusion fails", [*given, ~step.bolder])
