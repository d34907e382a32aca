"""The frontier by brute force, sharing no code with the engine: every programme on a grid, each priced from scratch.

A book is a list of (count, amounts, probabilities, sums insured or None), and a count is ("poisson", mean),
("members", number) or ("negative binomial", mean, variance).
"""

import itertools
import math

import numpy as np

LOADINGS = {"surplus": 0.15, "quota_share": 0.15, "excess": 0.3, "stop_loss": 0.5}


def _count_moments(count):
    return count[1], {"poisson": count[1], "members": 0.0, "negative binomial": count[-1]}[count[0]]


def _generating(count, z):
    mean, variance = _count_moments(count)
    if count[0] == "poisson":
        return np.exp(mean * (z - 1))
    if count[0] == "members":
        return z**mean
    chance = mean / variance
    return (chance / (1 - (1 - chance) * z)) ** (mean**2 / (variance - mean))


def _moments(groups, amounts):
    mean = variance = 0.0
    for (count, _, chances, _), each in zip(groups, amounts, strict=True):
        (n, spread), first, second = _count_moments(count), each @ chances, each**2 @ chances
        mean, variance = mean + n * first, variance + n * (second - first**2) + spread * first**2
    return mean, max(variance, 0.0)


def _total(groups, amounts, points):
    mean, variance = _moments(groups, amounts)
    step = (mean + 14 * math.sqrt(variance) + 4 * max(each.max() for each in amounts) or 1.0) / points
    spectrum = 1.0
    for (count, _, chances, _), each in zip(groups, amounts, strict=True):
        below, part = (each // step).astype(int), each / step - each // step
        size = np.bincount(below, chances * (1 - part), points) + np.bincount(below + 1, chances * part, points)
        spectrum = spectrum * _generating(count, np.fft.rfft(size))
    return step * np.arange(points), np.maximum(np.fft.irfft(spectrum), 0.0)


class Brute:
    def __init__(self, groups, loadings=LOADINGS, principle="Expected value", measure="VaR", confidence=0.99):
        self.groups, self.loadings = groups, {name: each for name, each in loadings.items() if each is not None}
        self.principle, self.measure, self.confidence = principle, measure, confidence
        self.gross_mean = _moments(groups, [group[1] for group in groups])[0]

    def premium(self, cover, mean, variance):
        charged = {"Expected value": mean, "Standard deviation": variance**0.5, "Variance": variance / self.gross_mean}
        return mean + self.loadings.get(cover, 0.0) * charged[self.principle]

    def split(self, line, share, priority):
        """The price of the three covers that look at single claims, and what they leave of each."""
        gross = [group[1] for group in self.groups]
        kept = [x if insured is None else x * np.minimum(1, line / insured) for _, x, _, insured in self.groups]
        shared = [share * x for x in kept]
        left = [np.minimum(x, priority) for x in shared]
        steps = {"surplus": (gross, kept), "quota_share": (kept, shared), "excess": (shared, left)}
        ceded = {name: [x - y for x, y in zip(*pair, strict=True)] for name, pair in steps.items()}
        return sum(self.premium(name, *_moments(self.groups, each)) for name, each in ceded.items()), left

    def stop_losses(self, values, chances, priorities):
        """For each priority, the mean and variance of the payout, and the risk left."""
        paid = np.maximum(values - priorities[:, None], 0.0)
        means = paid @ chances
        worst = np.diff(np.maximum(np.cumsum(chances) - self.confidence, 0.0), prepend=0.0)
        if self.measure == "VaR":
            risks = np.minimum(values[np.argmax(worst > 0)], priorities)
        else:
            risks = (values - paid) @ worst / worst.sum()
        return means, np.maximum(paid**2 @ chances - means**2, 0.0), risks

    def price(self, line, share, priority, stop_loss, points=2**17):
        """The cost and the risk of one programme."""
        cost, left = self.split(line, share, priority)
        means, variances, risks = self.stop_losses(*_total(self.groups, left, points), np.array([stop_loss]))
        return cost + self.premium("stop_loss", means[0], variances[0]), risks[0]

    def programmes(self, steps=8, points=2**13):
        """The costs and the risks of programmes on a grid."""
        insured = np.concatenate([[]] + [group[3] for group in self.groups if group[3] is not None])
        amounts = np.concatenate([group[1] for group in self.groups])
        lines = self._tried("surplus", insured, steps)
        shares = np.linspace(1, 0, 41) if "quota_share" in self.loadings else np.ones(1)
        found = []
        for line, priority in itertools.product(lines, self._tried("excess", amounts, steps)):
            values, chances = _total(self.groups, self.split(line, 1.0, priority)[1], points)
            values, chances = values[chances > 1e-13], chances[chances > 1e-13]
            levels = np.append(np.linspace(0.02, 0.98, 25), 1 - np.geomspace(0.015, 1e-4, 12))
            tried = np.append(values[np.searchsorted(np.cumsum(chances), levels)], [0.0, math.inf])
            tried = tried if "stop_loss" in self.loadings else tried[-1:]
            means, variances, risks = self.stop_losses(values, chances, tried)
            for share in shares:
                cost = self.split(line, share, share * priority if share else 0.0)[0]
                found.append([cost + self.premium("stop_loss", share * means, share**2 * variances), share * risks])
        return np.hstack(found)

    def _tried(self, cover, sizes, steps):
        if cover not in self.loadings or not len(sizes):
            return [math.inf]
        return [0.0, *np.geomspace(np.quantile(sizes[sizes > 0], 0.02) / 3, sizes.max(), steps + 1)[:-1], math.inf]
