"""Random records through each format that LifeGUI parses itself: whole, cut and altered."""

import numpy as np
import pytest

from lifegui.errors import InputError
from lifegui.signals.readers import read_table
from tests.signals import writers


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def rpc3(rng, shape, step):
    frame, dtype = pick(rng, 1, 2, 4), pick(rng, "<i2", ">i2", "<f4", ">f4")
    stored = rng.integers(-32768, 32768, (shape[0], shape[1] * frame))
    scale, text = (
        (1, "1.0") if "f" in dtype else pick(rng, (2, "2"), (5e-5, "5e-05"), (-0.5, "-.5"))
    )
    spelt = pick(rng, "{}", "{:.6E}", "{:e}").format(step)
    return writers.rpc3(
        stored, spelt, dtype, text, frame, frame * pick(rng, 1, 3, 64)
    ), stored * scale


def catman(rng, shape, step):
    levels = rng.integers(32768, size=shape)
    levels[:, :2] = 0, 32767
    values = levels / 16 - 700
    channels = [(f"c{n + 1}", "MPa", row) for n, row in enumerate(values)]
    return writers.catman(channels, step, pick(rng, 2, 4, 8)), values


def dac(rng, shape, step):
    values = rng.normal(0, 300, (1, shape[1]))
    step, unit = pick(rng, (step, b"s"), (step, b"Secs"), (1000 * step, b"ms"))
    return writers.dac(values[0], step, pick(rng, "<", ">"), b"c1", time_unit=unit), values


def uff(rng, shape, step):
    values = rng.integers(-9999, 9999, shape) / 10
    x = pick(rng, None, np.arange(shape[1]) ** 2 / 4)
    sets = (
        writers.uff(row, step, f"c{n + 1}", "MPa", pick(rng, None, "<", ">"), pick(rng, 4, 8), x)
        for n, row in enumerate(values)
    )
    return b"".join(sets), values if x is None else np.vstack([x, values])


def famos(rng, shape, step):
    kind, stored = pick(rng, *writers.FAMOS_TYPES), rng.integers(128, size=shape)
    factor, offset = (float(rng.normal()), float(rng.normal())) if kind < 7 else (1.0, 0.0)
    channels = [(f"c{n + 1}", "MPa", row) for n, row in enumerate(stored)]
    step, unit = pick(rng, (step, "s"), (1000 * step, "ms"))
    return writers.famos(channels, step, kind, factor, offset, unit), stored * factor + offset


def lvm(rng, shape, step):
    values, cut = rng.integers(-9999, 9999, shape) / 8, rng.integers(2, shape[1] - 1)
    segments = [
        ("12:00:00", 0, "MPa", values.T[:cut]),
        ("12:00:00", cut * step, "MPa", values.T[cut:]),
    ]
    x_columns, marks = pick(rng, "No", "One", "Multi"), pick(rng, "\t.", "\t,", ",.")
    x = [] if x_columns == "No" else [np.arange(shape[1]) * step]
    return writers.lvm(segments, step, x_columns, *marks), np.vstack([*x, values])


MAKERS = pytest.mark.parametrize("make", [rpc3, catman, dac, uff, famos, lvm])


def random_files(make, count):
    rng = np.random.default_rng(0)
    for _ in range(count):
        step = pick(rng, 5e-5, 0.004, 0.25, 2.0)
        yield rng, step, *make(rng, (rng.integers(1, 4), rng.integers(5, 40)), step)


@MAKERS
def test_what_is_written_is_read(write, make):
    for _, step, data, values in random_files(make, 60):
        table = read_table(write(f"a.{make.__name__}", data))
        assert np.array([c.values for c in table.channels]) == pytest.approx(values, rel=1e-6)
        assert (table.channels[-1].name[0], table.channels[-1].unit) == ("c", "MPa")
        assert table.step == pytest.approx(step) or table.channels[0].name == "Time"
        assert not table.warnings


@pytest.mark.parametrize("make", [rpc3, catman, dac, uff, famos])
def test_a_cut_file_is_refused_unless_only_padding_is_lost(write, make):
    refused = 0
    for rng, _, data, values in random_files(make, 40):
        for end in rng.integers(40, len(data) - 1, 8):
            try:
                table = read_table(write(f"a.{make.__name__}", data[:end]))
            except InputError:
                refused += 1
                continue
            # A universal file does not say how many datasets it has.
            whole = values[: len(table.channels)] if make is uff else values
            assert np.array([c.values for c in table.channels]) == pytest.approx(whole, rel=1e-6)
    assert refused > 100


@MAKERS
def test_an_altered_file_is_read_or_refused_and_never_grows(write, make):
    outcomes = set()
    for rng, _, data, _ in random_files(make, 30):
        written = np.flatnonzero(np.frombuffer(data, np.uint8))
        for _ in range(15):
            altered = bytearray(data)
            for at in rng.choice(written, rng.integers(1, 4)):
                altered[at] = pick(rng, 0, 255, 127, rng.integers(256), *b"09-,e")
            try:
                outcomes.add(read_table(write(f"a.{make.__name__}", altered)).rows <= len(data))
            except InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}
