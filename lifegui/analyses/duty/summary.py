"""A duty cycle's result in words."""

from typing import Any

import numpy as np

from lifegui.analyses.contract import wording
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.formatting import editable, number
from lifegui.signals.units import UnitSystem

BETWEEN = "Between events"


def facts(result: Result, _: UnitSystem) -> list[tuple[str, str]]:
    per = "schedule" if result.length == 1 else f"{editable(result.length)} {result.unit}"
    label = f"{'Median damage' if result.survival else 'Damage'} per {per}"
    rows = [
        *wording.life_facts(result),
        (label, number(result.damage)),
    ]
    if result.creep_damage:
        rows.append(
            ("Fatigue, creep", f"{number(result.fatigue_damage)}, {number(result.creep_damage)}")
        )
    return [*rows, ("Share between events", f"{result.share_between:.1%}")]


def event_table(result: Result) -> list[list[str]]:
    keys = {"fatigue_damage": "Fatigue damage of one"} | (
        {"creep_damage": "Creep damage of one"} if result.creep_damage else {}
    )
    rows = [
        [
            e["name"],
            editable(e["repetitions"]),
            *(number(e[key]) for key in keys),
            f"{e['share']:.1%}",
        ]
        for e in result.events
    ]
    between = [BETWEEN, "", f"{number(result.damage_between)} in all", *[""] * (len(keys) - 1)]
    return [
        ["Event", "Repetitions", *keys.values(), "Share"],
        *rows,
        [*between, f"{result.share_between:.1%}"],
    ]


def series(_: Inputs[Any], result: Result) -> dict[str, Any]:
    between = {"name": BETWEEN, "repetitions": 1.0, "creep_damage": 0.0}
    between |= {"fatigue_damage": result.damage_between, "share": result.share_between}
    keys = ("name", "repetitions", "fatigue_damage", "creep_damage", "share")
    return {key: np.array([event[key] for event in (*result.events, between)]) for key in keys}
