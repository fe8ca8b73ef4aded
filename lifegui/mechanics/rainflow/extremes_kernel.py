"""The extremes that a second channel reaches during each counted cycle."""

from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.jit import helper, kernel, vector_helper
from lifegui.mechanics.vector_math import larger, smaller

_BLOCK = 64
_i: Any = np.int64
_u: Any = np.uint64
Span = tuple[float, float]  # the lowest and the highest


@vector_helper
def _scanned(other: Floats, start: int, stop: int, span: Span) -> Span:
    low, high = span
    for i in range(start, stop):
        low, high = smaller(low, other[_u(i)]), larger(high, other[_u(i)])
    return low, high


@kernel
def block_tree(other: Floats) -> Floats:
    """Rows of the lowest and highest: of whole blocks in the second half, and of pairs before."""
    blocks = len(other) // _BLOCK
    tree = np.empty((2 * blocks, 2))
    for block in range(blocks):
        span = _scanned(other, block * _BLOCK, (block + 1) * _BLOCK, (np.inf, -np.inf))
        tree[blocks + block, 0], tree[blocks + block, 1] = span
    for node in range(blocks - 1, 0, -1):
        tree[node, 0] = min(tree[2 * node, 0], tree[2 * node + 1, 0])
        tree[node, 1] = max(tree[2 * node, 1], tree[2 * node + 1, 1])
    return tree


@helper
def _widened(other: Floats, tree: Floats, start: int, stop: int, span: Span) -> Span:
    """By samples start to stop − 1."""
    if stop - start < 3 * _BLOCK:
        return _scanned(other, start, stop, span)
    first, last = start // _BLOCK + 1, stop // _BLOCK
    low, high = _scanned(other, last * _BLOCK, stop, _scanned(other, start, first * _BLOCK, span))
    first, last = first + len(tree) // 2, last + len(tree) // 2
    while first < last:
        low = min(low, tree[first, 0], tree[last - 1, 0])
        high = max(high, tree[first, 1], tree[last - 1, 1])
        first, last = (first + 1) // 2, last // 2
    return low, high


@helper
def _place(index: int, n: int, backwards: bool) -> Any:
    index -= n * (index >= n)
    return _u(n - 1 - index if backwards else index)


@kernel
def extremes_over_cycles(
    values: Floats, other: Floats, cycles: tuple[Indices, Indices, Indices], backwards: bool
) -> Floats:
    """Rows of the lowest and highest `other`, from each cycle's start until `values` is back there.

    `cycles` has the starts, ends and closers. They rise through a cycle, and may run past the
    record's end into its next repetition. With `backwards`, they count from its last sample.
    """
    n, tree, (starts, ends, closers) = len(values), block_tree(other), cycles
    found = np.empty((2, len(starts)))
    for cycle in range(len(starts)):
        start, inside, beyond = starts[cycle], ends[cycle], closers[cycle]
        level, span = values[_place(start, n, backwards)], (np.inf, -np.inf)
        if beyond > inside:
            sign = level - values[_place(inside, n, backwards)]
            while beyond - inside > 1:
                middle = (inside + beyond) >> 1
                is_past = (values[_place(middle, n, backwards)] - level) * sign >= 0
                inside, beyond = inside if is_past else middle, middle if is_past else beyond
            a, b = _place(inside, n, backwards), _place(beyond, n, backwards)
            closing = other[a] + (other[b] - other[a]) * (level - values[a]) / (
                values[b] - values[a]
            )
            span = closing, closing
        first = _i(_place(inside if backwards else start, n, backwards))
        stop = first + inside - start + 1
        span = _widened(other, tree, first, min(stop, n), span)
        if stop > n:
            span = _widened(other, tree, first - first, min(stop - n, n), span)
        found[0, cycle], found[1, cycle] = span
    return found
