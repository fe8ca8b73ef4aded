"""From a TMF analysis's inputs to the path that drives the operators."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifegui.analyses.checks.usage import Use
from lifegui.analyses.contract.kind import Findings, Inputs
from lifegui.analyses.tmf.settings import TmfLoad, TmfSettings
from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.materials.cyclic import as_array
from lifegui.materials.part import Part
from lifegui.materials.records import Material
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.tmf.curves import ByTemperature, CyclicCurve
from lifegui.mechanics.tmf.loop import Control, Path, refine
from lifegui.notices import Remedy, celsius, mpa, notice
from lifegui.signals.oscillogram import Oscillogram

LARGEST_STRAIN = 0.2
_EXPANSION_FROM = 20.0  # °C
_STEADY_KELVIN = 1.0
_PROOF_STRAIN = 0.002
_TOTAL = re.compile(r"tot(?![a-z])|^tot|total|gesamt|ges\b|полн|总", re.IGNORECASE)
_MECHANICAL = re.compile(r"mech|méca|механ|机械", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Problem:
    record: Oscillogram
    control: Control
    curve: CyclicCurve
    path: Path
    found: Findings


def record_of(inputs: Inputs[TmfSettings]) -> Oscillogram:
    if inputs.oscillogram:
        return inputs.oscillogram
    if isinstance(inputs.load, TmfLoad):
        return inputs.load.cycle.oscillogram()
    raise InputError(
        "there is no load. Give a record of strain and temperature, or design a cycle."
        if inputs.kind.load
        else "there is no load. Choose one with the nominal stress."
    )


def rows_for(
    inputs: Inputs[TmfSettings], group: str, temperature: Floats, found: Findings
) -> Floats:
    """A group of the material's constants, checked against the temperatures that it must serve."""
    rows = as_array(getattr(inputs.material, group))
    low, high = rows[[0, -1], 0]
    outside = [
        t for t in (temperature.min(), temperature.max()) if not low - 1e-9 <= t <= high + 1e-9
    ]
    if not outside:
        return rows
    title, reached = Material.model_fields[group].title, celsius(outside[-1])
    if len(rows) == 1:
        if abs(outside[-1] - low) > 25:
            text = (
                f"The temperature reaches {{reached}}, but the {title} are known only at {{row}}."
            )
            found.add("range", text, reached=reached, row=celsius(low))
    elif inputs.settings.extrapolate == "refuse":
        raise InputError(
            f"the temperature reaches {number(outside[-1])} °C, outside the material's {title} "
            f'({number(low)} to {number(high)} °C). Add a row, or set extrapolate = "clamp".'
        )
    else:
        found.add(
            "range",
            f"The temperature reaches {{reached}}, outside the {title} ({{rows}}): the nearest row "
            "was used.",
            reached=reached,
            rows=celsius(low, high),
        )
    return rows


def _drive(record: Oscillogram, control: Control) -> Floats:
    if control != "strain":
        x, y, t = record.components
        if not record.has_stress or y.any() or t.any():
            raise InputError(
                f"{control} control needs one stress channel, with no σy or τxy. Give one, or use "
                "another method."
            )
        return x
    if "strain" not in record.channels:
        raise InputError("strain control needs a strain channel. Give one, or change the control.")
    strain = record.channels["strain"]
    if (largest := float(np.abs(strain).max())) > LARGEST_STRAIN:
        raise InputError(
            f"the strain reaches {number(largest)}, so it is probably in per cent or microstrain. "
            'Give its unit, as in strain = { column = 2, unit = "%" } or "µm/m", or type it as a '
            "fraction."
        )
    return strain


def _temperature(inputs: Inputs[TmfSettings], record: Oscillogram) -> Floats:
    given, rows = inputs.settings.temperature, inputs.material.cyclic
    if "temperature" in record.channels:
        if given is not None:
            raise InputError(
                "the temperature is given twice, in the settings and in the load. Remove one."
            )
        return record.channels["temperature"]
    if given is None and len(rows) > 1 and (given := inputs.settings.usual_temperature) is None:
        raise InputError("the record has no temperature. Give a temperature channel or setting.")
    return np.full(record.samples, rows[0].temperature if given is None else given)


def _check_strain_name(name: str, is_total: bool, found: Findings) -> None:
    """At a steady temperature the two strains are the same."""
    if _TOTAL.search(name) and not is_total:
        text = (
            f"The channel '{name}' is taken as mechanical strain, with its thermal part left in. "
            "If it is the total strain, turn total_strain on."
        )
        found.notices.append(
            notice("total_strain", text, Remedy("Strain is total", {"total_strain": True}))
        )
    elif _MECHANICAL.search(name) and is_total and not _TOTAL.search(name):
        text = f"The thermal strain is taken off '{name}', which by its name is without it already."
        found.notices.append(
            notice("role", text, Remedy("Strain is mechanical", {"total_strain": False}))
        )


def _check_section(nominal: Floats, curve: CyclicCurve, at: Floats, found: Findings) -> None:
    peak = int(np.argmax(np.abs(nominal)))
    stress, temperature = np.abs(nominal[[peak]]), at[[peak]]
    if curve.strain(stress, temperature) - stress / curve.modulus(temperature) > _PROOF_STRAIN:
        found.add(
            "strength",
            "The nominal stress reaches {peak}, beyond the cyclic yield strength. The whole "
            "section then yields, Neuber's rule understates the strain, and the life is too long.",
            peak=mpa(float(stress[0])),
        )


def pose(inputs: Inputs[TmfSettings]) -> Problem:
    settings, record = inputs.settings, record_of(inputs)
    control: Control = settings.control or ("strain" if "strain" in record.channels else "stress")
    drive = _drive(record, control)
    inputs.require("cyclic")
    if inputs.part != Part():
        if control != "neuber":
            raise InputError(
                'a part serves Neuber control only. Remove it, or set control = "neuber".'
            )
        drive = drive * inputs.part.factors(inputs.material).notch
    temperature, found = _temperature(inputs, record), Findings()
    found.uses.append(Use("cyclic", temperature=temperature))
    curve = CyclicCurve(rows_for(inputs, "cyclic", temperature, found))
    if inputs.part.kt > 1:
        _check_section(record.components[0], curve, temperature, found)
    if control == "strain" and np.ptp(temperature) > _STEADY_KELVIN:
        _check_strain_name(record.channel_name("strain"), settings.total_strain, found)
    if not settings.total_strain:
        return Problem(record, control, curve, refine(drive, temperature), found)
    if control != "strain":
        raise InputError("total_strain applies to strain control only. Turn it off.")
    inputs.require("expansion")
    found.uses.append(Use("expansion", temperature=temperature))
    expansion = ByTemperature(rows_for(inputs, "expansion", temperature, found))

    def thermal(at: Any) -> Any:
        grown, first = (expansion.at(t)[0] * (t - _EXPANSION_FROM) for t in (at, temperature[0]))
        return grown - first

    return Problem(record, control, curve, refine(drive, temperature, thermal), found)
