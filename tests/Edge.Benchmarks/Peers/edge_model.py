"""Runs an Edge model's pipeline with NumPy and PyWavelets, as docs/model-format.md describes it, and times it.

usage: edge_model.py MODEL < window.json. Prints the scores and the microseconds. It knows the stages that the window suite needs.
Parameters are prepared once, and a filter bank's covariances go through NumPy together, as a careful Python user would have it.
"""
import json
import math
import struct
import sys
import timeit

import numpy as np
import pywt

from pipelines import covariance, matrix_function


class Reader:
    def __init__(self, data):
        self.data, self.at = data, 20

    def take(self, code):
        (value,) = struct.unpack_from(f"<{code}", self.data, self.at)
        self.at += struct.calcsize(code)
        return value

    def text(self):
        length = self.take("i")
        self.at += length + -length % 4
        return self.data[self.at - length - -length % 4:][:length].decode()

    def many(self, read):
        return [read() for _ in range(self.take("i"))]

    def span(self):
        return slice(self.take("i"), self.take("i"))

    def array(self, kind="f4", width=1):
        count = self.take("i") * width
        self.at += -self.at % 32
        values = np.frombuffer(self.data, kind, count, self.at)
        self.at += values.nbytes + -values.nbytes % 4
        return values


class Stage:
    def __init__(self, name, run, **facts):
        self.name, self.run, self.facts = name, run, facts


def chain(read, shape):
    stages = []
    for _ in range(read.take("i")):
        stages.append(stage(read, shape))
        shape = stages[-1].run(np.ones(shape, "f4")).shape

    def run(x):
        for one in stages:
            x = one.run(x)
        return x
    return Stage("chain", run, stages=stages)


def branches(read, shape):
    parts = read.many(lambda: stage(read, shape))
    inner = [part.facts.get("stages", []) for part in parts]
    if not all([one.name for one in stages] == ["crop", "covariance", "tangent"] for stages in inner):
        return Stage("branches", lambda x: np.concatenate([part.run(x).ravel() for part in parts])[None])
    columns = np.array([np.r_[stages[0].facts["columns"]] for stages in inner])
    to_tangent = tangent_at(*[np.stack([stages[2].facts[name] for stages in inner]) for name in ("whitener", "limit", "width")])
    return Stage("branches", lambda x: to_tangent(covariance(x.T[columns])))


def crop(read, _):
    rows, columns = read.span(), read.span()
    return Stage("crop", lambda x: x[rows, columns], columns=columns)


def plain_covariance(read, _):
    if len(read.array()):
        raise ValueError("templates are not supported")
    return Stage("covariance", lambda x: covariance(x.T))


def tangent_at(whitener, limit, width):
    i, j = np.triu_indices(whitener.shape[-1])
    weights, is_guarded = np.where(i == j, 1, np.sqrt(2)), np.isfinite(limit).any()

    def run(c):
        whitened = whitener @ (c + 1e-6 * np.eye(c.shape[-1])) @ whitener
        vectors = matrix_function(np.log, whitened)[..., i, j] * weights
        if is_guarded:
            vectors *= np.clip(1 - (np.log(np.linalg.norm(whitened, axis=(-2, -1))) - limit) / width, 0, 1)[..., None]
        return vectors.reshape(1, -1)
    return run


def tangent(read, shape, is_guarded=False):
    whitener = read.array().reshape(shape)
    limit, width = (read.take("f"), read.take("f")) if is_guarded else (math.inf, 1)
    return Stage("tangent", tangent_at(whitener, limit, width), whitener=whitener, limit=limit, width=width)


def linear(read, shape):
    biases, weights = read.array(), read.array().reshape(shape[1], -1)
    return Stage("linear", lambda x: x @ weights + biases)


def scale(read, _):
    centres, gains, squash = read.array(), read.array(), read.take("i")
    return Stage("scale", lambda x: np.tanh((x - centres) * gains) if squash else (x - centres) * gains)


def kernel_machine(read, shape):
    if read.take("i"):
        raise ValueError("kernel programs are not supported")
    terms = read.many(lambda: [read.take(code) for code in "iffif"])
    count, bits = read.take("i"), read.take("i")
    offsets, steps = (0, 1) if bits == 32 else (read.array(), read.array())
    vectors = (offsets + steps * read.array({32: "f4", 16: "i2", 8: "i1"}[bits]).reshape(count, shape[1])).astype("f4")
    norms, biases, coefficients = (vectors ** 2).sum(1), read.array(), read.array().reshape(-1, count)

    def run(x):
        x = x[0].astype("f4")
        dots = vectors @ x
        distances = norms + x @ x - 2 * dots
        kernel = sum(weight * (np.exp(-gamma * distances) if kind == 1 else (gamma * dots + offset) ** degree)
                     for kind, gamma, offset, degree, weight in terms)
        return (coefficients @ kernel + biases)[None]
    return Stage("kernel-machine", run)


def packet_entropy(read, _):
    """Only the packets of the lower half, with one call per level for all nodes and channels."""
    levels, bands, _ = read.take("i"), read.many(read.span), read.take("i")
    db4, by_frequency = pywt.Wavelet("db4"), [band ^ (band >> 1) for band in range(bands[-1].stop)]

    def run(x):
        nodes = pywt.dwt(x.T, db4, "periodization")[0][:, None]
        for _ in range(levels - 1):
            nodes = np.stack(pywt.dwt(nodes, db4, "periodization"), 2).reshape(len(nodes), -1, nodes.shape[-1] // 2)
        power = nodes[:, by_frequency] ** 2
        return np.add.reduceat(-(power * np.log(power + 1e-12)).sum(-1), [band.start for band in bands], axis=1).reshape(1, -1)
    return Stage("packet-entropy", run)


def flicker_correlation(read, shape):
    radians, ridge, logarithm = read.array("f8"), read.take("d"), read.take("i")
    angles = np.outer(radians, np.arange(shape[0]))
    waves = np.stack([np.cos(angles), np.sin(angles)], -1)
    waves = np.linalg.qr(waves - waves.mean(1, keepdims=True))[0].swapaxes(1, 2).astype("f4")

    def run(x):
        x = x - x.mean(0)
        products = x.T @ x
        tones = waves @ x
        inverse = np.linalg.inv(products + (ridge * np.trace(products) / shape[1] + 1e-12) * np.eye(shape[1]))
        correlations = np.sqrt(np.linalg.eigvalsh(tones @ inverse @ tones.swapaxes(1, 2))[:, -1])
        return (np.log(correlations) if logarithm else correlations)[None]
    return Stage("flicker-correlation", run)


def delay_filter(read, shape):
    step, delays, weights = read.take("i"), read.take("i"), read.array().reshape(-1, shape[1])
    first = (shape[0] - 1) % step
    rows = (shape[0] - 1) // step + 1 - delays

    def run(x):
        kept = np.ascontiguousarray(x[first::step])
        return np.ndarray((rows, len(weights)), "f4", kept, 0, kept.strides).copy() @ weights
    return Stage("delay-filter", run)


def flicker_templates(read, shape):
    """For a whole trial."""
    (rows, size), (gain, _, _) = shape, [read.take(code) for code in "fii"]
    radians, shared, rank, step = read.array(), read.array().reshape(shape), read.take("i"), read.take("f")
    own = np.pad(step * read.array("i1").reshape(-1, rows, rank), ((0, 0), (0, 0), (0, size - rank)))
    templates = np.concatenate([own, -shared[None]]).astype("f4")
    flat, squares = templates.reshape(len(templates), -1), (templates.swapaxes(1, 2) @ templates).reshape(len(templates), -1) / 2
    angles = np.outer(radians, np.arange(rows))
    waves = (np.stack([np.cos(angles), np.sin(angles)], 1) * (radians > 0)[:, None, None] / np.sqrt(rows)).astype("f4")
    sphere, margin, prior = np.eye(size, dtype="f4") * 25 / rows / size, size + 4 * math.sqrt(size), math.log(len(own) / 3)

    def run(x):
        x = x - shared
        products = x.T @ x
        precision = np.linalg.inv(products + products.trace() * sphere) * (rows + 25)
        ratios = gain * (flat @ (x @ precision).ravel() - squares @ precision.ravel())
        nothing, line = float(ratios[-1]), waves[ratios[:-1].argmax()] @ x
        rhythm = max(0, nothing) + gain * (float(np.vdot(line @ precision, line)) - margin)
        top = max(0, nothing, rhythm)
        return ratios[None, :-1] - (top + math.log(math.exp(-top) + math.exp(nothing - top) + math.exp(rhythm - top)) + prior)
    return Stage("flicker-templates", run)


STAGES = {
    "chain": chain, "branches": branches, "crop": crop, "covariance": plain_covariance, "tangent": tangent, "linear": linear,
    "scale": scale, "kernel-machine": kernel_machine, "packet-entropy": packet_entropy, "flicker-correlation": flicker_correlation,
    "delay-filter": delay_filter, "flicker-templates": flicker_templates,
    "guarded-tangent": lambda read, shape: tangent(read, shape, is_guarded=True),
}


def stage(read, shape):
    return STAGES[read.text()](read, shape)


def load(path):
    """The window's shape and the pipeline of a model."""
    with open(path, "rb") as file:
        read = Reader(file.read())
    read.text(), read.take("i"), read.text(), read.text(), read.take("f")
    channels = read.many(read.text)
    read.take("d"), read.take("d"), read.take("i")
    bands = read.many(lambda: (read.take("d"), read.take("d"), read.array("f8", 5), read.array("f8")))
    _, _, _, length, _, has_epochs = [read.take(code) for code in "fffiii"]
    if has_epochs:
        read.many(read.text), [read.take(code) for code in "ddi"]
    read.many(read.text), [read.take(code) for code in "ffii"]
    shape = (length, len(bands) * len(channels))
    return shape, stage(read, shape)


def main():
    shape, pipeline = load(sys.argv[1])
    window = np.array(json.load(sys.stdin), "f4").reshape(shape)
    seconds = min(timeit.repeat(lambda: pipeline.run(window), number=100, repeat=15)) / 100
    print(json.dumps({"scores": pipeline.run(window).ravel().tolist(), "microseconds": seconds * 1e6}))


if __name__ == "__main__":
    main()
