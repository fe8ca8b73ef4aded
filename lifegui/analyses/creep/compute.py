"""Running the creep rules side by side."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifegui.analyses.checks.creep_use import creep_use
from lifegui.analyses.checks.record import peak_stress
from lifegui.analyses.checks.survival import life_factor
from lifegui.analyses.checks.usage import Usage
from lifegui.analyses.contract.kind import Inputs, Outcome
from lifegui.analyses.contract.result import Result
from lifegui.analyses.creep import calibration
from lifegui.analyses.creep.problem import nes_rule, pose
from lifegui.analyses.creep.settings import CreepLoad, CreepSettings
from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.materials.creep import HOURS
from lifegui.materials.creep_data import STEADY_KELVIN, CreepData, creep_data
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.creep.diagrams import Diagram
from lifegui.mechanics.creep.nes import Nes, Rule
from lifegui.mechanics.creep.programme import After, Programme
from lifegui.mechanics.creep.robinson import Robinson
from lifegui.mechanics.creep.rupture import Rupture
from lifegui.mechanics.progress import Monitor
from lifegui.mechanics.thinning import Thinner
from lifegui.notices import Notice, notice

Answer = dict[str, float | None]


def _answer(programme: Programme, time: float, safety: float, further: float | None) -> Answer:
    stops = programme.after == "stop" and math.isinf(time)
    return {
        "rupture_time": time,
        "remaining_life": None if stops else max(time - programme.duration, 0.0),
        "safety_factor": safety,
        "further_stress": further,
    }


def _last_stress_answer(programme: Programme, data: CreepData, wanted: float | None) -> Answer:
    """Eq. 41: Robinson's rule, as if the last stress and temperature had acted throughout."""
    temperature = None if programme.temperature is None else programme.temperature[[-1, -1]]

    def steady(hours: float) -> Robinson:
        after: After = "stop" if programme.after == "stop" else "hold"
        load = Programme(np.array([0, hours]), programme.stress[[-1, -1]], temperature, after)
        return Robinson(load, data.rate)

    whole = steady(programme.duration)
    further = wanted and steady(0.0).further_stress(programme.duration + wanted)
    return _answer(programme, whole.rupture_time(), whole.safety_factor(), further)


@dataclass(frozen=True)
class _FlatBefore(Diagram):
    """A diagram with another continuation to short times, to test whether that matters."""

    inner: Diagram
    start: float

    def g(self, t: Any) -> Any:
        return self.inner.g(np.maximum(t, self.start))

    def _rate(self, stress: Any) -> Any:
        return self.inner.rate(stress)


def _nes_range_notices(rupture: Rupture) -> list[Notice]:
    diagram, programme, time = rupture.nes.rule.tension, rupture.programme, rupture.time
    low, high = diagram.stress_range
    if not 0 < time < math.inf or math.isinf(high):
        return []
    repeats, local = divmod(time, programme.duration) if programme.after == "repeat" else (0, time)
    other = rupture.nes.with_diagram(_FlatBefore(diagram, diagram.life(high)))
    change = other.at([local], repeats)[0] - rupture.nes.at([local], repeats)[0]
    if abs(change) < 0.005 and time <= diagram.life(low) * 1.001:
        return []
    return [
        notice(
            "range",
            "The NES life depends on times beyond the range of the rupture data, where the diagram "
            "is extrapolated straight in log-log.",
        )
    ]


def _load_curve(programme: Programme, until: float) -> dict[str, Floats]:
    kept = Thinner(programme.stress).indices(0, len(programme.time))
    time, stress = programme.time[kept], programme.stress[kept]
    if programme.after == "hold" and until > programme.duration:
        time, stress = np.append(time, until), np.append(stress, stress[-1])
    return {"load_time": time, "load_stress": stress}


def _curves(
    programme: Programme, robinson: Robinson, rupture: Rupture | None, until: float
) -> dict[str, Floats]:
    curves = _load_curve(programme, until)
    if (temperature := programme.temperature) is not None:
        curves["temperature_range"] = np.array([temperature.min(), temperature.max()])
    if rupture:
        time, nes = rupture.curve(until)
        curves |= {"nes": nes, "nesf": np.maximum.accumulate(nes)}
    else:
        time = np.union1d(
            np.linspace(0, until, 1000), curves["load_time"][curves["load_time"] <= until]
        )
    return curves | {"time": time, "robinson": robinson.sum_at(time)}


def _horizon(programme: Programme, times: list[float]) -> float:
    """How far the curves go: a little past the latest rupture."""
    finite = [time for time in times if 0 < time < math.inf]
    until = (
        1.05 * max(finite)
        if finite
        else programme.duration * (1 if programme.after == "stop" else 3)
    )
    until = max(until, min(programme.duration, 3 * until))
    return min(until, programme.duration) if programme.after == "stop" else until or 1.0


def _at_survival(
    inputs: Inputs[CreepSettings],
    programme: Programme,
    data: CreepData,
    rule: Rule | None,
    monitor: Monitor,
) -> float | None:
    """The chosen rule again, on the diagram that this share of parts outlasts."""
    settings = inputs.settings
    if settings.survival is None:
        return None
    data = data.with_lives_times(life_factor(inputs.material, "delta_c", settings.survival))
    if settings.rule == "last_stress":
        return _last_stress_answer(programme, data, None)["rupture_time"]
    times = (
        [] if settings.rule == "nes" else [Robinson(programme, data.rate, monitor).rupture_time()]
    )
    if rule and data.tension and settings.rule != "robinson":
        weaker = replace(rule, tension=data.tension, compression=data.compression)
        times.append(Rupture(Nes(programme, weaker), monitor).time)
    return min(times)


def _peak_stress(inputs: Inputs[CreepSettings]) -> float:
    if isinstance(inputs.load, CreepLoad) and not inputs.oscillogram:
        return max(abs(step[1]) for step in inputs.load.steps)
    return peak_stress(inputs.stress_record().components, inputs.material)


def compute(inputs: Inputs[CreepSettings], monitor: Monitor) -> Outcome:
    settings, programme = inputs.settings, pose(inputs)
    hours = HOURS[settings.time_unit]
    wanted, measured = (time and time * hours for time in (settings.wanted_time, settings.measured))
    varies = programme.temperature is not None and np.ptp(programme.temperature) > STEADY_KELVIN
    if varies and (settings.rule == "nes" or settings.tests):
        raise InputError(
            "the temperature varies, but NES and its tests hold at one temperature only. Use rule "
            '= "robinson".'
        )
    inputs.require("durability", "larson_miller")
    data = creep_data(inputs.material, programme.temperature)
    rule = nes_rule(settings, data)
    notices: list[Notice] = []

    robinson = Robinson(programme, data.rate, monitor.part(0, 0.05))
    safety = robinson.safety_factor(monitor.part(0.05, 0.2))
    further = wanted and robinson.further_stress(wanted)
    rules = {"robinson": _answer(programme, robinson.rupture_time(), safety, further)}
    rupture = None
    if rule:
        rule, notices = calibration.fitted(settings, rule, monitor.part(0.2, 0.5))
        rupture = Rupture(Nes(programme, rule), monitor.part(0.5, 1))
        further = wanted and rupture.further_stress(wanted)
        rules = {"nes": _answer(programme, rupture.time, rupture.safety_factor(), further), **rules}
    elif settings.rule == "safer":
        notices.append(
            notice(
                "rule",
                "The temperature varies, so NES does not apply and this is Robinson's answer "
                "alone.",
            )
        )
    times = {name: float(answer["rupture_time"] or 0) for name, answer in rules.items()}
    rules["last_stress"] = _last_stress_answer(programme, data, wanted)

    governing = min(times, key=times.__getitem__) if settings.rule == "safer" else settings.rule
    answer = dict(rules[governing])
    if settings.rule == "safer":
        for key in ("safety_factor", "further_stress"):
            answer[key] = min(
                (v for name in times if (v := rules[name][key]) is not None), default=None
            )
    if rupture and times["nes"] > 2 * times["robinson"]:
        notices.append(
            notice(
                "recovery",
                "NES gives over twice Robinson's life. NES recovers during unloading, which its "
                f"paper does not test; Robinson gives {number(times['robinson'] / hours)} "
                f"{settings.time_unit}.",
            )
        )
    until = _horizon(programme, [*times.values(), measured or 0.0])
    use = creep_use(data, robinson, min(times["robinson"], until))
    usage = Usage([use], _peak_stress(inputs))
    notices += _nes_range_notices(rupture) if rupture else []
    values = {
        **answer,
        "rule": governing,
        "rules": rules,
        "programme_time": programme.duration,
        "after": programme.after,
        "damage": robinson.damage,
        "betas": rule and list(rule.betas),
        "weights": rule and list(rule.weights),
        "wanted_time": wanted,
        "measured": measured,
        "tests": calibration.residuals(settings, rule, data) if rule else [],
        "time_unit": settings.time_unit,
        "survival": settings.survival,
        "rupture_time_at_survival": _at_survival(inputs, programme, data, rule, monitor.part(1, 1)),
    }
    return Outcome(values, notices, usage, _curves(programme, robinson, rupture, until))


def series(_: Inputs[CreepSettings], result: Result) -> dict[str, Floats]:
    return {
        key: result.curves[key]
        for key in ("time", "nes", "nesf", "robinson")
        if key in result.curves
    }
