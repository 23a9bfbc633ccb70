"""The exact dispersion of a cross-section: Maxwell's equations on Yee's grid, as an eigenvalue problem for the phase."""
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigs

from section import LIGHT_MM_PER_S, grid_of


def differences(lines):
    """From nodes to cells and back. Beyond the first node the field is odd, which makes that a magnetic wall."""
    cells = np.diff(lines)
    step = sparse.diags([-1, 1], [0, 1], (len(cells), len(lines)))
    around = np.convolve(cells, [0.5, 0.5])
    return sparse.diags(1 / cells) @ step, -sparse.diags(1 / around) @ step.T


def effective_permittivities(line, frequencies):
    return [mode["permittivity"] for mode in modes_of(line, frequencies)]


def modes_of(line, frequencies):
    """At each frequency the effective permittivity, and the conductor loss for one surface resistance, to any scale."""
    x, y, metal = grid_of(line, min(line["gap"], line["width"], line["height"]) / 25, np.inf, 0.3)
    x_cells, y_cells = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
    er_cells = np.where(y_cells < line["height"], line["er"], 1.0)
    er_nodes = np.convolve(er_cells * np.diff(y), [1, 1]) / np.convolve(np.diff(y), [1, 1])

    def is_free(xs, ys):
        px, py = np.meshgrid(xs, ys, indexing="ij")
        free = (px < x[-1]) & (py > 0) & (py < y[-1])
        for left, right, bottom, top in metal:
            free &= ~((left <= px) & (px <= right) & (bottom <= py) & (py <= top))
        return free.ravel()

    (dx, back_x), (dy, back_y) = differences(x), differences(y)
    eye, kron, nx, ny = sparse.identity, sparse.kron, len(x), len(y)
    # The unknowns are Ex, then Ey. Ez lives on the nodes and Hz in the cells.
    er = sparse.diags(np.concatenate([np.tile(er_nodes, nx - 1), np.tile(er_cells, nx)]))
    gradient = sparse.vstack([kron(dx, eye(ny)), kron(eye(nx), dy)])
    divergence = sparse.hstack([kron(back_x, eye(ny)), kron(eye(nx), back_y)])
    curl = sparse.hstack([-kron(eye(nx - 1), dy), kron(dx, eye(ny - 1))])
    curl_back = sparse.vstack([-kron(eye(nx - 1), back_y), kron(back_x, eye(ny - 1))])
    outflow = sparse.diags(is_free(x, y) / np.tile(er_nodes, nx)) @ divergence @ er
    static = gradient @ outflow + curl_back @ curl
    free = np.concatenate([is_free(x_cells, y), is_free(x, y_cells)])

    x_around, y_around = (np.convolve(np.diff(lines), [0.5, 0.5]) for lines in (x, y))
    along = np.concatenate([np.repeat(np.diff(x), ny), np.tile(np.diff(y), nx)])
    across = np.concatenate([np.tile(y_around, nx - 1), np.repeat(x_around, ny - 1)])
    # An edge that ends on metal has the transverse current of that node's width. A cell beside metal has its Hz.
    ending_on_metal = free * across * (abs(gradient.sign()) @ ~is_free(x, y))
    beside_metal = abs(curl.sign()) @ (~free * along)

    def at(frequency):
        k = 2 * np.pi * frequency / LIGHT_MM_PER_S
        operator = (er + static / k**2).tocsr()[free][:, free].tocsc()
        (value,), vectors = eigs(operator, k=1, sigma=line["er"], v0=np.ones(free.sum()), tol=1e-7)
        field = np.zeros(len(free), complex)
        field[free] = vectors[:, 0]
        beta = k * np.sqrt(value.real)
        # By Faraday's law this is the transverse H times ωµ, turned through a right angle.
        turned = beta * field - gradient @ (outflow @ field) / beta
        heat = ending_on_metal @ abs(turned) ** 2 + beside_metal @ abs(curl @ field) ** 2
        power = (along * across) @ (field * turned.conj()).real
        return {"permittivity": value.real, "metalLoss": heat / power / k}

    return [at(frequency) for frequency in frequencies]
