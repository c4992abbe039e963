"""The ways that a mesh is changed: write a triangle, link two half-edges, and flip an edge."""

from robustspanner.triangulation.mesh import Mesh, following, preceding


def link(mesh: Mesh, edge: int, other: int) -> None:
    mesh.twin[edge], mesh.twin[other] = other, edge


def write(mesh: Mesh, triangle: int, p: int, a: int, b: int, outside: int) -> None:
    """Make triangle p a b, with `outside` across from p. New triangles all start at p."""
    mesh.corner[triangle], mesh.corner[triangle + 1], mesh.corner[triangle + 2] = p, a, b
    link(mesh, triangle + 1, outside)


def flip(mesh: Mesh, near: int) -> None:
    r"""Replace the side of triangle `near` that is across from its first corner, p.

    ::

              d                      d
             / \                    /|\
            / far\                 / | \
           b-------a      =>      b far|near a
            \ near/                \ | /
             \   /                  \|/
               p                     p
    """
    corner, twin = mesh
    across = twin[near + 1]
    p, a, b, d = corner[near], corner[near + 1], corner[near + 2], corner[preceding(across)]
    far, ad, db, pb = across & ~3, twin[following(across)], twin[preceding(across)], twin[near + 2]
    write(mesh, near, p, a, d, ad)
    write(mesh, far, p, d, b, db)
    link(mesh, near + 2, far)
    link(mesh, far + 2, pb)
