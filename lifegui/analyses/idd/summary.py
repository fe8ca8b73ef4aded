"""An IDD result in words."""

from lifegui.analyses.contract import wording
from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem


def facts(result: Result, shown: UnitSystem) -> list[tuple[str, str]]:
    rows = wording.life_facts(result)
    if result.life_hours is None:
        rows.append(("Life in hours", "needs a time with its unit"))
    rows.append((wording.damage_label(result), number(result.damage)))
    ratios = (result.t_r, result.t_c, result.t_tau)
    rows.append(("t_r, t_c, t_τ", ", ".join(f"{ratio:.3f}" for ratio in ratios)))
    rows.append(("f_c, f_τ", f"{number(result.f_c)}, {number(result.f_tau)}"))
    if result.static_level is None:
        return [*rows, ("Mean-stress correction", "none")]
    level = shown.text([round(stress, 3) for stress in result.static_level], "MPa")
    gamma, source = result.values.get("walker_gamma"), result.values.get("static_level_from")
    return [
        *rows,
        ("Mean-stress correction", f"Walker, γ = {number(gamma)}" if gamma else "SWT"),
        ("Static level σx, σy, τxy", f"{level} ({source})" if source else level),
    ]
