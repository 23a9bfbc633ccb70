"""Plays an analyser: hides a panel's pieces behind made-up error boxes, calibrates with scikit-rf from the kit file
alone, and prints how far the corrected coupon is from its prediction, for each method.

usage: calibrate.py FOLDER KIT.json COUPON_ID
"""
import json
import sys
from pathlib import Path

import numpy as np
import skrf
from skrf.calibration import TRL, NISTMultilineTRL

np.complex, np.float = complex, float  # Debian 12's scikit-rf uses names that its numpy has dropped.

folder, kit_name, coupon_id = Path(sys.argv[1]), sys.argv[2], sys.argv[3]
kit = json.loads((folder / kit_name).read_text())
truth = skrf.Network(str(folder / "s2p" / f"{coupon_id}.s2p"))
hertz = truth.frequency.f


def error_box(seed):
    """A cable and a connector: lossy, mismatched at both ends, and different at each port."""
    near, far, delay = np.random.default_rng(seed).uniform(0.5, 1, 3)
    wave = np.exp(-2j * np.pi * hertz * delay * 1e-10)
    s = np.array([[0.2 * near * wave**0.3, 0.8 * wave], [0.8 * wave, -0.25 * far * wave**0.7]])
    return skrf.Network(frequency=truth.frequency, s=s.transpose(2, 0, 1), z0=50)


def measured(piece_id):
    return error_box(1) ** skrf.Network(str(folder / "s2p" / "with-launches" / f"{piece_id}.s2p")) ** error_box(2)


def errors_of(calibration):
    return np.abs(calibration.apply_cal(measured(coupon_id)).s - truth.s).max(axis=(1, 2))


def ideal(reflection, transmission):
    s = np.array([[reflection, transmission], [transmission, reflection]]).transpose(2, 0, 1)
    return skrf.Network(frequency=truth.frequency, s=s, z0=50)


thru, reflect, *lines = kit["standards"]
nothing = np.zeros_like(hertz, dtype=complex)
no_switch_terms = [skrf.Network(frequency=truth.frequency, s=nothing, z0=50)] * 2

# Each frequency is judged by the lines that the kit says are usable there, and fails if there is none.
by_line = []
for line in lines:
    guesses = [ideal(nothing, nothing + 1), ideal(nothing + reflect["reflection"], nothing),
               ideal(nothing, np.exp(-2j * np.pi * hertz * line["delay"]))]
    trl = TRL([measured(standard["id"]) for standard in (thru, reflect, line)], guesses, switch_terms=no_switch_terms)
    usable = (hertz >= line["usable"]["low"]) & (hertz <= line["usable"]["high"])
    by_line.append(np.where(usable, errors_of(trl), np.nan))

multiline = NISTMultilineTRL(
    [measured(standard["id"]) for standard in kit["standards"]],
    Grefls=[reflect["reflection"]],
    l=[standard["length"] / 1000 for standard in (thru, *lines)],
    er_est=kit["line"]["effectivePermittivity"],
    refl_offset=[reflect["offset"] / 1000],
    switch_terms=no_switch_terms,
)
multiline_error = errors_of(multiline).max()
print(json.dumps({
    "uncovered": int(np.isnan(by_line).all(axis=0).sum()),
    "trl": np.nanmax(by_line),
    "multiline": multiline_error,
    "uncorrected": np.abs(measured(coupon_id).s - truth.s).max(),
    "effectivePermittivity": np.interp(kit["line"]["atFrequency"], hertz, multiline.er_eff.real),
}))
