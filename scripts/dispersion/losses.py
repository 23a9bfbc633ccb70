"""Prints losses.json: how the exact mode's two losses grow with frequency, beyond what a TEM line's would."""
import json

import numpy as np

from modes import modes_of
from section import LIGHT_MM_PER_S

# Grounds twelve heights away leave a microstrip.
LINES = {
    "microstrip on er 2.2": {"width": 3, "gap": 12, "inset": 0.3, "er": 2.2, "copper": 0.07},
    "microstrip on er 3, thick": {"width": 2.3, "gap": 12, "inset": 0.3, "er": 3, "copper": 0.15},
    "microstrip on er 4.5": {"width": 1.9, "gap": 12, "inset": 0.3, "er": 4.5, "copper": 0.025},
    "narrow microstrip on er 3.7": {"width": 0.6, "gap": 12, "inset": 0.3, "er": 3.7, "copper": 0.07},
    "microstrip on er 10": {"width": 0.95, "gap": 12, "inset": 0.3, "er": 10, "copper": 0.03},
    "cbcpw on er 3.7": {"width": 1.8, "gap": 0.4, "inset": 0.6, "er": 3.7, "copper": 0.07},
    "cbcpw on er 10": {"width": 0.65, "gap": 0.4, "inset": 0.5, "er": 10, "copper": 0.05},
}
# Of the frequency at which the TE surface wave starts. The first stands for DC.
FRACTIONS = np.array([0.01, 0.1, 0.25, 0.5])
STEP = 1.002


def growth_of(line):
    frequencies = FRACTIONS * LIGHT_MM_PER_S / (4 * line["height"] * np.sqrt(line["er"] - 1))
    modes, denser = (modes_of({**line, "er": line["er"] * factor}, frequencies) for factor in (1, STEP))
    metal = np.array([mode["metalLoss"] for mode in modes])
    # To first order, a loss tangent acts as an imaginary step in er does.
    laminate = np.array([np.sqrt(b["permittivity"]) - np.sqrt(a["permittivity"]) for a, b in zip(modes, denser)])
    rounded = lambda values: [float(f"{value:.5g}") for value in values]
    return {**line, "frequencies": rounded(frequencies), "metal": rounded(metal / metal[0]),
            "laminate": rounded(laminate / laminate[0])}


print(json.dumps({name: growth_of({**line, "height": 1}) for name, line in LINES.items()}))
