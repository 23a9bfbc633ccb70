"""Runs one line of full-wave.json in openEMS and stores its effective permittivity there: full_wave.py NAME."""
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

np.float, np.int = float, int  # for the openEMS of Debian 12

from CSXCAD import ContinuousStructure
from openEMS import openEMS

from section import LIGHT_MM_PER_S, grid_of

STORE = Path(__file__).with_name("full-wave.json")
CELLS, SOURCE, PROBES, SPACING = 110, 12, range(40, 98, 2), 3


def simulate(line, folder):
    """The voltage under the strip at each probe, by frequency, and the length of a cell."""
    top = line["frequencies"][-1]
    cell = LIGHT_MM_PER_S / top / np.sqrt(line["er"]) / 20
    across, up, metal = grid_of(line, min(line["gap"], line["width"], line["height"]) / 7, 4 * cell, 0.35)
    along = cell * np.arange(CELLS + 1)
    structure = ContinuousStructure()
    grid = structure.GetGrid()
    grid.SetDeltaUnit(1e-3)
    # openEMS puts a magnetic wall in the middle of the outermost cell, so that cell straddles the centre line.
    across = np.concatenate([[-across[1] / 2, across[1] / 2], across[1:]])
    for axis, lines in zip("xyz", [along, across, up]):
        grid.SetLines(axis, lines)
    structure.AddMaterial("laminate", epsilon=line["er"]).AddBox([0, -1, 0], [along[-1], across[-1], line["height"]])
    copper = structure.AddMetal("copper")
    for left, right, bottom, roof in metal:
        copper.AddBox([0, left or -1, bottom], [along[-1], right, roof], priority=10)
    source = structure.AddExcitation("source", 0, [0, 0, 1])
    source.AddBox([along[SOURCE], 0, 0], [along[SOURCE], line["width"] / 2, line["height"]])
    for i in PROBES:
        structure.AddProbe(f"v{i}", 0).AddBox([along[i], across[1], 0], [along[i], across[1], line["height"]])
    solver = openEMS(EndCriteria=1e-5, NrTS=20000)
    solver.SetCSX(structure)
    solver.SetGaussExcite(0.6 * top, 0.6 * top)
    solver.SetBoundaryCond(["PML_8", "PML_8", "PMC", "MUR", "PEC", "MUR"])
    solver.Run(folder, numThreads=1)
    traces = [np.loadtxt(f"{folder}/v{i}", comments="%") for i in PROBES]
    return np.array([np.exp(-2j * np.pi * np.outer(line["frequencies"], t[:, 0])) @ t[:, 1] for t in traces]), cell


def permittivities(line, volts, cell):
    """V(x - d) + V(x + d) = 2 cos(βd) V(x), whatever is reflected. The grid's own dispersion is then taken out."""
    k = SPACING
    middle, sides = volts[k:-k], volts[: -2 * k] + volts[2 * k :]
    cosine = np.sum(sides * middle.conj(), axis=0).real / np.sum(2 * np.abs(middle) ** 2, axis=0)
    beta = 2 / cell * np.sin(np.arccos(cosine) / (k * PROBES.step) / 2)
    return (beta * LIGHT_MM_PER_S / (2 * np.pi * np.array(line["frequencies"]))) ** 2


if __name__ == "__main__":
    store = STORE.resolve()
    chosen = json.loads(store.read_text())[sys.argv[1]]
    with tempfile.TemporaryDirectory() as scratch:
        found = permittivities(chosen, *simulate(chosen, scratch))
    stored = json.loads(store.read_text())
    stored[sys.argv[1]]["effectivePermittivities"] = [round(value, 5) for value in found]
    store.write_text(json.dumps(stored, indent=2) + "\n")
