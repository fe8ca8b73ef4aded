"""The trail to each number: the file and its channels, the settings as used, and the material."""

from collections.abc import Iterator
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.contract.wording import part_table
from lifegui.materials.part import Part
from lifegui.materials.records import Material, SnLine
from lifegui.report.blocks import Block, heading, long_table
from lifegui.report.inputs import in_a_line, model_blocks
from lifegui.report.tables import pairs
from lifegui.schema import Model
from lifegui.signals.cleaning import Step
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.roles import ROLES
from lifegui.signals.units import UnitSystem

_NOT_CONSTANTS = ["name", "source", "sources", "illustrative", "estimate", "elastic_lines"]


def load_facts(load: Oscillogram, shown: UnitSystem) -> list[tuple[str, str]]:
    facts = [("Samples", f"{load.samples:,}".replace(",", " "))]
    if duration := load.period(repeat=False):
        facts.append(("Duration", UnitSystem(time=load.time_unit).text(duration, "h")))
    for key, role in ROLES.items():
        if key != "time" and key in load.channels:
            values = load.channels[key]
            facts.append((role.symbol, shown.span(values.min(), values.max(), role.unit)))
    return facts


def _step_unit(step: Step, load: Oscillogram) -> str:
    """It depends on whether the record has a time."""
    if step.cutoff or step.rate:
        return " per sample" if load.time is None else " Hz"
    if step.start is step.end is None:
        return ""
    return " (sample numbers)" if load.time is None else f" (in {load.time_unit})"


def load_trail(load: Oscillogram, shown: UnitSystem) -> Block:
    rows, recipe = [], load.recipe
    if record := load.record:
        rows += [
            ("File" if record.digest else "Source", record.source),
            ("Its SHA-256", record.digest),
        ]
        rows.append(
            ("Read with", ", ".join(f"{k} = {v}" for k, v in record.options.as_table().items()))
        )
        rows += [
            (
                ROLES[role].symbol,
                each.in_words(record.table, "no unit" if role == "time" else ROLES[role].unit),
            )
            for role, each in load.roles.items()
        ]
        if "time" not in load.roles and record.table.step:
            rows.append(("Time", f"even steps of {record.table.step:.6g} s"))
    rows.append(("Missing values", recipe.gaps * (recipe.gaps != "refuse")))
    rows += [
        (label, in_a_line(model, shown))
        for label, model in (("Round bar", recipe.section), ("Gauges", recipe.gauges))
        if model
    ]
    steps = "\n".join(
        f"{n}. {in_a_line(step, shown)}{_step_unit(step, load)}"
        for n, step in enumerate(recipe.clean, start=1)
    )
    rows += [
        ("Cleaning", steps or "none"),
        ("As analysed", "; ".join(f"{a} {b}" for a, b in load_facts(load, shown))),
    ]
    return Block(pairs([pair for pair in rows if pair[1]]))


def settings_as_used(settings: Model, result: Result) -> Model:
    """What was left to the material, or to the program, is replaced by what the result took."""
    used = {
        key: tuple(tuple(v) if isinstance(v, list) else v for v in value)
        if isinstance(value, list)
        else value
        for key, own in settings
        if own in (None, (), "auto")
        and (value := result.values.get(key)) not in (None, [])
        and key != "tests"
    }
    if result.analysis == "risk":
        used |= {"delta_c": result.delta_c, "delta_f": result.delta_f, "scatter_as": "ln"}
    return settings.model_copy(update=used)


def material_trail(
    inputs: Inputs[Any], result: Result | None, shown: UnitSystem
) -> Iterator[Block]:
    material: Material = inputs.material
    notes = [("Name", material.name), *(material.source_notes() or [("Source", "not stated")])]
    yield Block(
        pairs(notes + [("Estimated", ", ".join(material.estimates))] * bool(material.estimates))
    )
    has_scatter = material.delta_c is not None or material.delta_f is not None
    yield from model_blocks(
        material, shown, skip=_NOT_CONSTANTS + ["scatter_as"] * (not has_scatter), defaults=False
    )
    if inputs.part != Part() and result:
        yield heading(4, "The part")
        yield Block(pairs([("As given", in_a_line(inputs.part, shown))]), leads=True)
        yield from long_table(part_table(result))
        if lines := result.values.get("part_lines"):
            own = Material.model_construct(
                sn=tuple(SnLine.model_construct(**line) for line in lines)
            )
            yield from model_blocks(
                own, shown, "The part", skip=Material.model_fields.keys() - {"sn"}
            )
