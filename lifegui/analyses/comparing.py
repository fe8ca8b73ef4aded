"""Setting results beside one another, and sweeping one input."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.rainflow.summary import spectrum
from lifegui.errors import InputError, located
from lifegui.formatting import number
from lifegui.mechanics.progress import Monitor
from lifegui.schema import validated

LOAD_SCALE = "load scale"
Label = tuple[str, str, bool]  # text, base unit, and whether the axis is logarithmic


@dataclass(frozen=True, eq=False)
class Overlay:
    """The curve by which results of one kind are compared."""

    x_label: Label
    y_label: Label
    x: Any
    y: Any


def overlay(result: Result) -> Overlay | None:
    curves = result.curves
    match result.analysis:
        case "idd":
            steps = curves["delta_damage"]
            starts = np.arange(0, len(steps), len(steps) // 1000 + 1)
            damage = np.cumsum(np.append(0, np.add.reduceat(steps, starts, dtype=float)))
            return Overlay(
                ("Share of the record", "", False),
                ("Damage D", "", False),
                np.linspace(0, 1, len(damage)),
                damage,
            )
        case "rainflow":
            return Overlay(
                ("Cycles per repetition", "", True), ("Amplitude", "MPa", False), *spectrum(result)
            )
        case "creep":
            key = "nesf" if result.rule == "nes" else "robinson"
            return Overlay(
                ("Time", "h", False),
                ("Λ or Robinson's sum, by the rule that governs", "", False),
                curves["time"],
                np.minimum(curves[key], 1.2),
            )
        case "tmf":
            stride = len(curves["strain"]) // 20_000 + 1
            return Overlay(
                ("Strain", "mm/mm", False),
                ("Stress", "MPa", False),
                curves["strain"][::stride],
                curves["stress"][::stride],
            )
        case "risk":
            return Overlay(
                ("Periods", "", False),
                ("Risk", "", True),
                curves["periods"],
                np.where(curves["risk"] > 1e-12, curves["risk"], 0),
            )
    return None


def life_of(result: Result) -> tuple[str, float | None]:
    """The one number by which results are ranked, with its label."""
    if result.analysis == "creep":
        return "Rupture time [h]", result.rupture_time
    return f"Life [{result.values.get('period_name', 'repetitions')}]", result.values.get("life")


def load_in_words(result: Result) -> str:
    """What an IDD result's trajectory ratios say."""
    ratios = f"t_r = {result.t_r:.3f}, t_c = {result.t_c:.3f} and t_τ = {result.t_tau:.3f}"
    if not result.t_r + result.t_c + result.t_tau:
        return "The record is flat."
    if max(result.t_c, result.t_tau) < 0.1:
        kind = (
            "is proportional, so f_c and f_τ hardly matter. A gap between the methods comes from "
            "how they treat means, shear and small cycles"
        )
    elif result.t_tau < 0.1:
        kind = (
            "is non-proportional with fixed principal axes, as in a plate. IDD's life depends on "
            "f_c, which is not verified for plates"
        )
    else:
        kind = (
            "turns the principal axes. IDD counts that as damage through f_τ, and a single "
            "counted signal cannot see it"
        )
    return f"With {ratios}, the load {kind}."


def sweepable(inputs: Inputs[Any]) -> dict[str, str]:
    """The key and label of everything that a sweep can vary."""
    numeric = (float, float | None, int, int | None)
    fields = inputs.kind.settings.model_fields.items()
    settings = {
        key: str(info.title) for key, info in fields if info.annotation in numeric or key == "betas"
    }
    return {LOAD_SCALE: "Load scale", **settings} if inputs.kind.roles else settings


def _varied(inputs: Inputs[Any], key: str, value: float) -> Inputs[Any]:
    settings = dict(inputs.settings)
    if key != LOAD_SCALE:
        is_whole = inputs.kind.settings.model_fields[key].annotation in (int, int | None)
        return replace(
            inputs,
            settings=validated(
                inputs.kind.settings, settings | {key: round(value) if is_whole else value}
            ),
        )
    if level := settings.get("static_level"):
        settings["static_level"] = [value * stress for stress in level]
    record = inputs.oscillogram
    if record:
        steady = ("time", "temperature")
        record = replace(
            record,
            channels={
                role: v if role in steady else value * v for role, v in record.channels.items()
            },
        )
    load = inputs.load and inputs.load.scaled(value)
    return replace(
        inputs, settings=validated(inputs.kind.settings, settings), oscillogram=record, load=load
    )


def sweep(inputs: Inputs[Any], key: str, values: Sequence[float], monitor: Monitor) -> list[Result]:
    results = []
    for index, value in enumerate(values):
        share = monitor.part(index / len(values), (index + 1) / len(values))
        share.report(0.0)
        with located(f"at {number(value)}"):
            results.append(_varied(inputs, key, value).run(share))
        if life_of(results[-1])[1] is None:
            raise InputError("this analysis gives no life to plot. Complete its material first.")
    return results
