"""What a load's cleaning does to its peaks and to its damage."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.progress import Monitor
from lifegui.mechanics.rainflow.counting import count_cycles
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.roles import ROLES
from lifegui.signals.units import UnitSystem

_SLOPE = 5


@dataclass(frozen=True, eq=False)
class Effect:
    before: Oscillogram
    rows: list[list[str]]  # the header first


def _ratio(after: float, before: float) -> str:
    return f"× {number(after / before, 3)}" if before else "–"


def _relative_damage(values: Floats) -> float:
    cycles = count_cycles(values)
    return float(cycles.range**_SLOPE @ cycles.count)


def _damage(inputs: Inputs[Any], load: Oscillogram, monitor: Monitor) -> float:
    settings = inputs.settings.model_copy(update={"target_life": None, "survival": None})
    assert inputs.kind.damages is not None
    return sum(
        inputs.kind.damages(replace(inputs, settings=settings, oscillogram=load).run(monitor))
    )


def cleaning_effect(
    load: Oscillogram, analyses: Sequence[Inputs[Any]], shown: UnitSystem, monitor: Monitor
) -> Effect:
    before = load.made_by(load.recipe.model_copy(update={"clean": ()}))
    rows = [["", "Before", "After", "Damage"]]
    for key, role in ROLES.items():
        if key != "time" and key in load.channels:
            pair = before.channels[key], load.channels[key]
            ratio = _ratio(*map(_relative_damage, pair[::-1])) + f" by rainflow, m = {_SLOPE}"
            spans = (shown.span(v.min(), v.max(), role.unit) for v in pair)
            rows.append([role.symbol, *spans, "" if key == "temperature" else ratio])
    for index, inputs in enumerate(each for each in analyses if each.kind.damages):
        share = monitor.part(index / len(analyses), (index + 1) / len(analyses))
        with suppress(InputError):  # the analysis itself says what it lacks
            old, new = (_damage(inputs, each, share) for each in (before, load))
            rows.append([inputs.name, f"D = {number(old)}", f"D = {number(new)}", _ratio(new, old)])
    return Effect(before, rows)
