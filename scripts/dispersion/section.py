"""Half of a fenced, conductor-backed coplanar line on a graded grid, for both solvers. Lengths are in mm."""
import numpy as np

LIGHT_MM_PER_S = 2.99792458e11


def graded(edges, finest, coarsest, growth):
    """Grid lines through every edge, with cells that grow away from each. The two ends are not refined."""
    lines = [edges[0]]
    for start, stop in zip(edges, edges[1:]):
        along = np.linspace(start, stop, 2001)
        distance = np.min(np.abs(along[:, None] - np.array(edges[1:-1])), axis=1)
        cells = np.cumsum((stop - start) / 2000 / np.minimum(coarsest, finest + growth * distance))
        count = max(1, round(cells[-1]))
        lines += list(np.interp(np.linspace(cells[0], cells[-1], count + 1)[1:], cells, along))
        lines[-1] = stop
    return np.array(lines)


def grid_of(line, finest, coarsest, growth):
    """The lines across and up, and the metal as (left, right, bottom, top). The plane is the bottom of the grid."""
    height, top = line["height"], line["height"] + line["copper"]
    edge = line["width"] / 2
    ground = edge + line["gap"]
    fence = ground + line["inset"]
    air = 20 * max(height, ground)  # a lid at 3 times that would add a third to the dispersion
    across = graded([0, edge, ground, fence, fence + air], finest, coarsest, growth)
    up = graded([0, height, top, top + air], finest, coarsest, growth)
    return across, up, [(0, edge, height, top), (ground, across[-1], height, top), (fence, across[-1], 0, height)]
