"""Thinning a long curve to what a screen can show, without losing a peak."""

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices

_COARSE_BLOCK = 256
_BUCKETS = 1000
_LONGEST_DIRECT = 2 * _COARSE_BLOCK * _BUCKETS
_QUICK_SCAN = 1 << 20


def extremes(values: Floats, block: int) -> Indices:
    """The places of the lowest and highest value in each block, in order."""
    whole = len(values) // block * block
    parts = [(0, values[:whole].reshape(-1, block))]
    if whole < len(values):
        parts.append((whole, values[whole:].reshape(1, -1)))
    places = []
    for start, rows in parts:
        low, high = rows.argmin(axis=1), rows.argmax(axis=1)
        if np.isnan(rows[np.arange(len(rows)), low]).any():  # a NaN passes for the lowest
            low = np.where(np.isnan(rows), np.inf, rows).argmin(axis=1)
            high = np.where(np.isnan(rows), -np.inf, rows).argmax(axis=1)
        pairs = np.column_stack([np.minimum(low, high), np.maximum(low, high)])
        places.append((pairs + (start + block * np.arange(len(rows)))[:, None]).ravel())
    return np.concatenate(places)


class Thinner:
    """Remembers the extremes of coarse blocks, so that a wide view does not scan every sample."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self._coarse: Indices = np.empty(0, int)
        self._scanned = 0

    def quick_stop(self, start: int, stop: int) -> int:
        """How far towards `stop` `indices` can go without a long scan. It gains with each call."""
        if stop - start <= _LONGEST_DIRECT or stop <= self._scanned + _QUICK_SCAN:
            return stop
        self._candidates(0, self._scanned + _QUICK_SCAN)
        return self._scanned

    def _candidates(self, start: int, stop: int) -> Indices:
        whole = stop // _COARSE_BLOCK * _COARSE_BLOCK
        if whole > self._scanned:
            fresh = extremes(self.values[self._scanned : whole], _COARSE_BLOCK) + self._scanned
            self._coarse, self._scanned = np.concatenate([self._coarse, fresh]), whole
        first = -(-start // _COARSE_BLOCK)
        middle = self._coarse[2 * first : 2 * whole // _COARSE_BLOCK]
        return np.concatenate(
            [np.arange(start, first * _COARSE_BLOCK), middle, np.arange(whole, stop)]
        )

    def indices(self, start: int, stop: int) -> Indices:
        """A few thousand indices from start to stop that include both ends and every peak."""
        if stop - start <= 3 * _BUCKETS:
            return np.arange(start, stop)
        if stop - start <= _LONGEST_DIRECT:
            kept = start + extremes(self.values[start:stop], (stop - start) // _BUCKETS)
        else:
            candidates = self._candidates(start, stop)
            kept = candidates[extremes(self.values[candidates], len(candidates) // _BUCKETS)]
        return np.concatenate([[start], kept, [stop - 1]])
