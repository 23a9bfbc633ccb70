"""Reads two-ports with scikit-rf, and holds each uniform microstrip among them beside its MLine. JSON in, JSON out."""
import json
import sys

import numpy as np
import skrf
from skrf.media import MLine


def compare(network, er, lossTangent, height, copper, roughness, width, length):
    def model(thickness):
        return MLine(network.frequency, w=width / 1e3, h=height / 1e3, t=thickness, ep_r=er, tand=lossTangent,
                     rho=1 / 5.8e7, rough=roughness / 1e3, diel="frequencyinvariant").gamma * length / 1e3

    # scikit-rf 0.15 uses t where its formula needs t/h, so in metres the copper's thickness has no effect. Its phase is
    # compared with that put right, and its loss as users get it.
    thickness = copper / height if hasattr(MLine, "delta_w1") else copper / 1e3
    through = network.s[:, 1, 0]
    in_band = network.f >= 1e9
    return {
        "loss": np.max(np.abs(-np.log(np.abs(through)) / model(copper / 1e3).real - 1)[in_band]),
        "phase": np.max(np.abs(-np.unwrap(np.angle(through)) / model(thickness).imag - 1)[in_band]),
    }


def read(path, microstrip=None):
    network = skrf.Network(path)
    return {
        "frequencies": network.f.tolist(),
        "ohms": np.unique(network.z0.real, axis=0).tolist(),
        "last": [[value.real, value.imag] for value in network.s[-1].flatten()],
        "gain": np.linalg.svd(network.s, compute_uv=False).max(),
        "reciprocal": bool(network.is_reciprocal()),
        **(compare(network, **microstrip) if microstrip else {}),
    }


print(json.dumps([read(**request) for request in json.load(sys.stdin)]))
