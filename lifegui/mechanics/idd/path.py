"""The path between the samples, handed out as cubic pieces a chunk at a time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from lifegui.mechanics.arrays import Components, Floats, read_only
from lifegui.mechanics.stress import mohr

Interpolation = Literal["linear", "spline", "trigonometric"]

# A spline forgets its ends by 0.27 a sample, so a chunk with this margin equals the whole.
_MARGIN = 32
# A spline through 16 points a sample follows even the Nyquist harmonic to 4e-6.
_TRIGONOMETRIC_PIECES = 16
_STEPS_WANTED = 1 << 15
_MOST_STEPS_PER_SEGMENT = 32


class Knots(NamedTuple):
    """A stretch of path through σx, σy and τxy less `level`."""

    x: Floats
    y: Floats
    z: Floats
    level: tuple[float, float, float]
    slopes: Floats  # rows of c, a, t; none for a straight path


@dataclass(frozen=True, eq=False)
class LoadPath:
    """σx, σy, τxy less `offset`. Segment i runs from sample i to the next one."""

    components: Components
    interpolation: Interpolation = "linear"
    repeat: bool = True
    offset: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def samples(self) -> int:
        return len(self.components[0])

    @property
    def segments(self) -> int:
        return self.samples if self.repeat else self.samples - 1

    @property
    def pieces_per_segment(self) -> int:
        return _TRIGONOMETRIC_PIECES if self.interpolation == "trigonometric" else 1

    @property
    def drawing_steps(self) -> int:
        """Steps per segment, a power of two, that make a short record draw smoothly."""
        wanted = min(max(_STEPS_WANTED // self.samples, 1), _MOST_STEPS_PER_SEGMENT)
        return 1 << (wanted.bit_length() - 1)

    def stretch(self, start: int, stop: int) -> Components:
        """Contiguous σx, σy and τxy. Indices beyond the record wrap round."""
        if start >= 0 and stop <= self.samples:
            x, y, t = (read_only(values[start:stop]) for values in self.components)
        elif start >= 0 and stop == self.samples + 1:
            x, y, t = (read_only(np.append(v[start:], v[0])) for v in self.components)
        else:
            index = np.arange(start, stop) % self.samples
            x, y, t = (read_only(values[index]) for values in self.components)
        return x, y, t

    def _mohr(self, start: int, stop: int) -> Floats:
        """Rows of c, a, t."""
        pairs = zip(self.stretch(start, stop), self.offset, strict=True)
        return np.column_stack(mohr(*(values - level for values, level in pairs)))

    @cached_property
    def _twice_as_dense(self) -> Floats:
        from scipy.signal import resample

        return np.asarray(
            resample(np.column_stack(self.components) - self.offset, 2 * self.samples)
        )

    def _trigonometric_points(self, start: int, stop: int) -> Floats:
        """The Fourier interpolant on segments start to stop, with _MARGIN points either side.

        One transform doubles the whole record's density. That leaves the upper half of the band
        empty, so a short filter does the rest to 1e-8, and memory stays at twice the record's.
        """
        from scipy.signal import firwin, resample_poly

        factor = _TRIGONOMETRIC_PIECES // 2
        index = np.arange(2 * start - _MARGIN, 2 * stop + _MARGIN) % (2 * self.samples)
        taps = firwin(32 * factor + 1, 1 / factor, window=("kaiser", 20))
        dense = resample_poly(self._twice_as_dense[index], factor, 1, window=taps)
        trim = _MARGIN * (factor - 1)
        return np.asarray(dense[trim : 1 - trim])

    def knots(self, start: int, stop: int) -> Knots:
        """Those of segments start to stop."""
        from lifegui.mechanics.idd.path_kernel import spline_slopes

        x, y, t = map(float, self.offset)
        if self.interpolation == "linear":
            return Knots(*self.stretch(start, stop + 1), (x, y, t), np.empty((0, 0)))
        if self.interpolation == "trigonometric":
            dense = self._trigonometric_points(start, stop).T
            # A constant channel must stay exactly constant, or rounding would count as load.
            wide = tuple(np.where(np.isnan(self._constants), dense, self._constants))
            x = y = t = 0.0
        elif self.repeat or _MARGIN <= start <= stop < self.samples - _MARGIN:
            wide = self.stretch(start - _MARGIN, stop + _MARGIN + 1)
        else:
            return Knots(*self.stretch(start, stop + 1), (x, y, t), self._end_slopes(start, stop))
        a, b, c = map(read_only, wide)
        inner = slice(_MARGIN, -_MARGIN)
        return Knots(a[inner], b[inner], c[inner], (x, y, t), spline_slopes(a, b, c, _MARGIN))

    def _end_slopes(self, start: int, stop: int) -> Floats:
        """Of a stretch that reaches an open end, where the spline is not-a-knot."""
        from scipy.interpolate import CubicSpline

        lead = min(start, _MARGIN)
        points = self._mohr(start - lead, min(stop + _MARGIN + 1, self.samples))
        spline = CubicSpline(np.arange(len(points)), points - points[0])
        return np.ascontiguousarray(spline(lead + np.arange(stop - start + 1), 1).T)

    def pieces(self, start: int, stop: int) -> Floats:
        """Coefficients [piece, (c, a, t), rising power] for segments start to stop."""
        from lifegui.mechanics.idd.path_kernel import cubic_pieces

        knots = self.knots(start, stop)
        return cubic_pieces(knots, np.arange(len(knots.x) - 1))

    @cached_property
    def _constants(self) -> Floats:
        """The value of each channel that has only one, and NaN for the others."""
        pairs = zip(self.components, self.offset, strict=True)
        return np.array([[v[0] - level if v.min() == v.max() else np.nan] for v, level in pairs])

    def points(self, start: int, stop: int, steps: int) -> Floats:
        """Rows of c, a, t at `steps` points per segment, both ends included."""
        if steps == 1:
            return self._mohr(start, stop + 1)
        pieces = self.pieces(start, stop)
        place = np.arange((stop - start) * steps + 1) * (self.pieces_per_segment / steps)
        index = np.minimum(place.astype(int), len(pieces) - 1)
        powers = (place - index)[:, None] ** np.arange(4)
        return np.asarray(np.einsum("nij,nj->ni", pieces[index], powers))
