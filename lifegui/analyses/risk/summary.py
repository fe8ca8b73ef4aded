"""A risk result in words."""

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

_SMALLEST_SHOWN = 1e-20
_MOST_LISTED = 6


def _time(result: Result, periods: float) -> str:
    name: str = result.period_name
    return f"{number(periods)} {name.removesuffix('s') if periods == 1 else name}"


def _chance(risk: float) -> str:
    return f"< {number(_SMALLEST_SHOWN)}" if 0 < risk < _SMALLEST_SHOWN else number(risk, 3)


def headline(result: Result, _: UnitSystem) -> str:
    return f"Risk {_chance(result.risk[-1])} after {_time(result, result.periods[-1])}"


def facts(result: Result, _: UnitSystem) -> list[tuple[str, str]]:
    earlier = list(zip(result.periods, result.risk, strict=True))[:-1][-_MOST_LISTED:]
    rows = [
        (f"Life at a risk of {number(result.accepted_risk)}", _time(result, result.life)),
        (
            f"Risk in the next {_time(result, result.interval)}, if still whole",
            _chance(result.interval_risk),
        ),
        *((f"Risk after {_time(result, periods)}", _chance(risk)) for periods, risk in earlier),
        ("δ_c, δ_f of ln life", f"{number(result.delta_c, 3)}, {number(result.delta_f, 3)}"),
        ("r", number(result.correlation)),
    ]
    if len(result.locations) > 1:
        rows.append(("Locations", "share one draw" if result.system == "shared" else "independent"))
    return rows


def location_table(result: Result) -> list[list[str]]:
    return [
        ["Location", "Creep per period", "Fatigue per period", "Risk", "Share"],
        *(
            [
                p["name"],
                number(p["creep_damage"]),
                number(p["fatigue_damage"]),
                _chance(p["risk"][-1]),
                f"{p['share']:.1%}",
            ]
            for p in result.locations
        ),
    ]
