"""A test series in words."""

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

SYMBOLS = {"f_c": "f_c", "f_tau": "f_τ", "walker_gamma": "γ"}
METHODS = {
    "idd": "IDD",
    "projection": "Rainflow, projections",
    "signed_mises": "Rainflow, signed von Mises",
    "findley": "Findley",
    "idd_fitted": "IDD, fitted",
    "idd_left_out": "IDD, each test left out of the fit",
}


def headline(result: Result, _: UnitSystem) -> str:
    return f"IDD: {result.methods['idd']['within_2']} of {result.tests} within a factor of 2"


def facts(result: Result, _: UnitSystem) -> list[tuple[str, str]]:
    rows = [("f_c, f_τ", f"{number(result.f_c)}, {number(result.f_tau)}")]
    gamma = result.values.get("walker_gamma")
    rows.append(("Mean stress", f"Walker, γ = {number(gamma)}" if gamma else "SWT"))
    rows += [(f"Fitted {SYMBOLS[key]}", number(v, 3)) for key, v in (result.fitted or {}).items()]
    errors = ((METHODS[method], score["error_factor"]) for method, score in result.methods.items())
    return rows + [(f"Error, {name}", f"×{number(error, 3)}") for name, error in errors]


def method_table(result: Result) -> list[list[str]]:
    return [
        ["Method", "Within ×2", "Within ×3", "Mean predicted / measured", "RMS error factor"],
        *(
            [
                METHODS[method],
                str(s["within_2"]),
                str(s["within_3"]),
                number(s["bias"], 3),
                number(s["error_factor"], 3),
            ]
            for method, s in result.methods.items()
        ),
    ]
