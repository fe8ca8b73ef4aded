"""Running an analysis over the values of one input."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.errors import InputError, located
from lifegui.formatting import number
from lifegui.mechanics.progress import Monitor
from lifegui.schema import validated
from lifegui.studies.comparing import life_of

LOAD_SCALE = "load scale"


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
    if isinstance(level := settings.get("static_level"), tuple):
        settings["static_level"] = [value * stress for stress in level]
    record = inputs.oscillogram and inputs.oscillogram.scaled(value)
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
