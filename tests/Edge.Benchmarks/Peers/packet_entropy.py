"""Times PyWavelets on one window of 128 samples by 8 channels, given as JSON. Prints the features and the microseconds."""
import json
import sys
import timeit

import numpy as np
import pywt

window = np.ascontiguousarray(np.array(json.load(sys.stdin), dtype=np.float32).reshape(128, 8).T)
db4 = pywt.Wavelet("db4")


def entropy() -> np.ndarray:
    """Only the packets below 32 Hz, with one call per level for all nodes and channels."""
    nodes = pywt.dwt(window, db4, "periodization")[0][:, None]
    for _ in range(3):
        nodes = np.stack(pywt.dwt(nodes, db4, "periodization"), 2).reshape(8, -1, nodes.shape[-1] // 2)
    power = nodes[:, [0, 1, 3, 2, 6, 7, 5, 4]] ** 2
    return np.add.reduceat(-(power * np.log(power + 1e-12)).sum(-1), [0, 1, 2, 3], axis=1)


print(json.dumps({"features": entropy().ravel().tolist(), "microseconds": min(timeit.repeat(entropy, number=200, repeat=15)) / 200 * 1e6}))
