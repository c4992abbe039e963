"""The filter in front of `orientation` and `incircle` when Python calls them on floats."""

from typing import Any

from predicates import arrays, indexed, polynomials
from predicates.filters import LARGEST_NORM, SMALLEST_NORM, bilinear_bound, lifted_bound
from predicates.rationals import gather


def orientation(a: Any, b: Any, c: Any) -> int | arrays.Signs:
    if type(a) is not tuple or type(b) is not tuple or type(c) is not tuple:
        if arrays.any_holds_rows(a, b, c):
            return arrays.signs(polynomials.cross, bilinear_bound, a, b, c)
        a, b, c = map(arrays.unwrapped, (a, b, c))
    (ax, ay), (bx, by), (cx, cy) = a, b, c
    if float is type(ax) is type(ay) is type(bx) is type(by) is type(cx) is type(cy):
        ux, uy, vx, vy = bx - ax, by - ay, cx - ax, cy - ay
        value, u, v = polynomials.cross((ux, uy), (vx, vy)), abs(ux) + abs(uy), abs(vx) + abs(vy)
        in_range = u >= SMALLEST_NORM <= v and u + v <= LARGEST_NORM
        if in_range and abs(value) > bilinear_bound(u, v):
            return 1 if value > 0 else -1
    return indexed.orientation(gather((ax, ay), (bx, by), (cx, cy)), 0, 1, 2)


def incircle(a: Any, b: Any, c: Any, d: Any) -> int | arrays.Signs:
    if not tuple is type(a) is type(b) is type(c) is type(d):
        if arrays.any_holds_rows(a, b, c, d):
            return arrays.signs(polynomials.lifted_determinant, lifted_bound, d, a, b, c)
        a, b, c, d = map(arrays.unwrapped, (a, b, c, d))
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = a, b, c, d
    floats = float is type(ax) is type(ay) is type(bx) is type(by)
    if floats and float is type(cx) is type(cy) is type(dx) is type(dy):
        ux, uy, vx, vy, wx, wy = ax - dx, ay - dy, bx - dx, by - dy, cx - dx, cy - dy
        value = polynomials.lifted_determinant((ux, uy), (vx, vy), (wx, wy))
        u, v, w = abs(ux) + abs(uy), abs(vx) + abs(vy), abs(wx) + abs(wy)
        in_range = u >= SMALLEST_NORM <= v and w >= SMALLEST_NORM and u + v + w <= LARGEST_NORM
        if in_range and abs(value) > lifted_bound(u, v, w):
            return 1 if value > 0 else -1
    return indexed.incircle(gather((ax, ay), (bx, by), (cx, cy), (dx, dy)), 0, 1, 2, 3)
