"""A test series in words."""

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

METHODS = {
    "idd": "IDD",
    "signed_mises": "Rainflow, signed von Mises",
    "findley": "Findley",
    "idd_fitted": "IDD, fitted",
    "idd_left_out": "IDD, each test left out of the fit",
}


def headline(result: Result, _: UnitSystem) -> str:
    return f"IDD: {result.methods['idd']['within_2']} of {result.tests} within a factor of 2"


def facts(result: Result, _: UnitSystem) -> list[tuple[str, str]]:
    rows = [("f_c, f_τ", f"{number(result.f_c)}, {number(result.f_tau)}")]
    if result.fitted:
        rows.append(
            ("Fitted", ", ".join(number(result.fitted.get(key), 3) for key in ("f_c", "f_tau")))
        )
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
