"""
Makes up a noisy calibration kit with scikit-rf 2, and calibrates it with scikit-rf's own methods. It writes the raw
files and the results to test/network/kit, where the tests hold our calibration and our fit to them.
"""
import json
from pathlib import Path

import numpy as np
import skrf
from skrf.calibration import NISTMultilineTRL, terminate
from skrf.calibration.deembedding import IEEEP370_SE_NZC_2xThru
from skrf.media import DefinedGammaZ0, MLine

FOLDER = Path(__file__).parents[2] / "test" / "network" / "kit"
SWEEP = skrf.Frequency(0.4, 20, 50, unit="GHz")
BOARD = {"width": 1.1, "height": 0.508, "er": 3.7, "lossTangent": 0.012, "frequency": 1e10}
LENGTHS_MM = [0, 3, 11, 40]
SHORT_OFFSET_MM = 0.4
NOISE = 3e-4

random = np.random.default_rng(7)
strip = MLine(SWEEP, w=BOARD["width"] / 1e3, h=BOARD["height"] / 1e3, t=None, rho=None, ep_r=BOARD["er"],
              tand=BOARD["lossTangent"], diel="djordjevicsvensson", f_epr_tand=BOARD["frequency"])
board = DefinedGammaZ0(SWEEP, z0_port=50, z0=50, gamma=strip.gamma)
cable = DefinedGammaZ0(SWEEP, z0_port=50, z0=50, gamma=0.5 * np.sqrt(SWEEP.f / 1e9) + 2j * np.pi * SWEEP.f / 2.1e8)


def section(medium, millimetres, ohms=50):
    own = DefinedGammaZ0(SWEEP, z0_port=50, z0=ohms, gamma=medium.gamma)
    return own.line(millimetres, "mm")


def launch(picofarads):
    return section(cable, 4) ** board.shunt_capacitor(picofarads * 1e-12) ** section(board, 2, 56) ** section(board, 16)


def noisy(network):
    shape = network.s.shape
    return skrf.Network(frequency=SWEEP, s=network.s + NOISE * (random.normal(size=shape) + 1j * random.normal(size=shape)))


def saved(name, network):
    rows = [" ".join([f"{hertz / 1e9:g}", *(f"{part:.5f}" for wave in s.T.ravel() for part in (wave.real, wave.imag))])
            for hertz, s in zip(SWEEP.f, network.s)]
    (FOLDER / name).write_text("\n".join(["! Made up by scripts/measure/scikit_rf_kit.py", "# GHz S RI R 50", *rows, ""]))
    return skrf.Network(str(FOLDER / name))


def raw(name, network):
    return saved(name, noisy(terminate(first ** network ** second, forward, reverse)))


FOLDER.mkdir(exist_ok=True)
first = section(cable, 9, 43) ** section(cable, 30) ** launch(0.06)
second = (section(cable, 14, 58) ** section(cable, 45) ** launch(0.04)).flipped()
# Receivers have gains of their own, so raw data is not reciprocal.
first.s[:, 1, 0] *= 0.8 * np.exp(0.7j)
forward = saved("forward.s1p", section(cable, 20) ** cable.load(0.25))
reverse = saved("reverse.s1p", section(cable, 33) ** cable.load(-0.18))
device = section(board, 3) ** section(board, 7, 75) ** board.shunt_capacitor(0.1e-12) ** section(board, 1)
short = section(board, SHORT_OFFSET_MM) ** board.short()

thru, *lines = [raw(f"line-{length}mm.s2p", section(board, length)) for length in LENGTHS_MM]
calibration = NISTMultilineTRL(
    [thru, raw("short.s2p", skrf.network.two_port_reflect(short, short)), *lines], Grefls=[-1], er_est=2.9,
    l=[length / 1e3 for length in LENGTHS_MM], refl_offset=[SHORT_OFFSET_MM / 1e3], switch_terms=(forward, reverse))
saved("device-true.s2p", device)
saved("device-by-multiline.s2p", calibration.apply_cal(raw("device.s2p", device)))

left, right = launch(0.06), launch(0.05).flipped()
halves = IEEEP370_SE_NZC_2xThru(dummy_2xthru=saved("2x-thru.s2p", noisy(left ** right)), z0=50)
saved("device-by-2x-thru.s2p", halves.deembed(saved("device-launched.s2p", noisy(left ** device ** right))))


def per_mm(gamma):
    return {"nepers": [float(f"{g.real / 1e3:.6g}") for g in gamma], "radians": [float(f"{g.imag / 1e3:.7g}") for g in gamma]}


(FOLDER / "kit.json").write_text(json.dumps({
    "source": f"scikit-rf {skrf.__version__}, by scripts/measure/scikit_rf_kit.py",
    "board": BOARD, "lengths": LENGTHS_MM, "shortOffset": SHORT_OFFSET_MM,
    "trueGamma": per_mm(strip.gamma), "multilineGamma": per_mm(calibration.gamma),
}))
