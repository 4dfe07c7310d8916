#!/usr/bin/python3
"""Reference vectors for the signal stages, from synthetic input. Needs Debian's python3-pywt, -scipy, -sklearn and -nitime."""
import numpy as np
import pywt
from nitime.algorithms import autoregressive
from scipy import interpolate, linalg, signal
from sklearn.covariance import oas
from vectors import rounded, save

random = np.random.default_rng(1)


def wavelets() -> None:
    """An odd length and nine channels, so that padding and a second vector of channels are covered."""
    x = rounded(10 * random.standard_normal((101, 9)))
    entropy, normalised, statistics = [], [], []
    for channel in x.T:
        packets = [node.data for node in pywt.WaveletPacket(channel, "db4", "periodization", 4).get_level(4, "freq")]
        for start, end in [(0, 1), (1, 2), (2, 3), (3, 8), (11, 14)]:
            power = np.concatenate(packets[start:end]) ** 2
            entropy.append(-(power * np.log(power)).sum())
            normalised.append(-(power / power.sum() * np.log(power / power.sum())).sum())
        for band in pywt.wavedec(channel, "db4", "periodization", 4):
            correlation = np.correlate(band, band, "full")[len(band) - 1:] / len(band)
            statistics += [(band ** 2).mean(), band.var(), correlation.var(), band.min(), band.max()]
    theta = [(pywt.WaveletPacket(channel, "db4", "periodization", 4)["aaad"].data ** 2).mean() for channel in x.T]
    save("Edge.Core.Tests", "wavelets", input=x, entropy=entropy, normalised=normalised, statistics=statistics, theta=theta)


def tangent() -> None:
    x = rounded(random.standard_normal((64, 11)) @ random.standard_normal((11, 11)))
    mixing = random.standard_normal((11, 30))
    whitener = rounded(linalg.inv(linalg.sqrtm(mixing @ mixing.T / 30)))
    covariance = oas(x)[0]
    logarithm = linalg.logm(whitener @ covariance @ whitener)
    i, j = np.triu_indices(11)
    save("Edge.Core.Tests", "tangent", input=x, whitener=whitener, covariance=covariance,
         tangent=logarithm[i, j] * np.where(i == j, 1, 2 ** 0.5))


def granger() -> None:
    """nitime solves the Yule-Walker equations by its own recursion, and gives the spectra."""
    n, order = 400, 3
    z = random.standard_normal((n, 2)) @ [[1, 0.4], [0, 1]]
    for t in range(2, n):
        z[t] += z[t - 1] @ [[0.5, 0.1], [0.8, 0.7]] + z[t - 2] @ [[-0.3, 0], [0, -0.4]]
    z = rounded(z)
    centred = z - z.mean(0)
    lags = np.array([centred[k:].T @ centred[:n - k] / n for k in range(order + 1)])
    coefficients, noise = autoregressive.lwr_recursion(lags)
    omega, x_to_y, y_to_x, _, _ = autoregressive.granger_causality_xy(coefficients, noise, n_freqs=30)
    save("Edge.Core.Tests", "granger", input=z, omega=omega, xToY=x_to_y.real, yToX=y_to_x.real)


def spline() -> None:
    x, y = np.array([-3, 0, 2, 7, 8, 15, 22]), rounded(random.standard_normal(7))
    save("Edge.Core.Tests", "spline", x=x, y=y, samples=interpolate.CubicSpline(x, y, bc_type="natural")(np.arange(20)))


def filters() -> None:
    x = rounded(random.standard_normal(200))
    save("Edge.Training.Tests", "filters", input=x,
         order4=signal.sosfilt(signal.butter(4, [1, 40], "bandpass", fs=128, output="sos"), x),
         order3=signal.sosfilt(signal.butter(3, [8, 13], "bandpass", fs=128, output="sos"), x),
         hamming=signal.lfilter(signal.firwin(49, [0.5, 40], pass_zero=False, fs=250), 1, x))


for write in wavelets, tangent, granger, spline, filters:
    write()
