"""A time step that only the header gives."""

import re

from lifegui.signals import units

_NUMBER = r"(\d*[.,]?\d+(?:[eE][-+]?\d+)?)"
_LABEL = (
    r"\b(?:dt|δt|delta[ _]?t|time[ _]?(?:step|increment|interval)"
    r"|(?:sampl\w+|scan|data|log\w*)[ _]?"
    r"(?:rate|frequency|interval|period|time)|fs|abtast\w+|messrate)"
)
_STATEMENT = re.compile(
    rf"{_LABEL}\s*(?:[\[(]([^\])]+)[\])])?[\"\s:=;,]+{_NUMBER}"
    r"[\"\s;,]*[\[(]?([^\s\"\]),;]*)",
    re.IGNORECASE,
)
_PER_SECOND = {"hz": 1.0, "khz": 1e3, "s/s": 1.0, "sps": 1.0, "samples/s": 1.0, "1/s": 1.0}
# The USGS's strong-motion files state the rate without a label, as their second real number.
_SMC = re.compile(r"\d [A-Z ]*(?:ACCELEROGRAM|VELOCITY|DISPLACEMENT)(?:.*\n){17} *\S+ +(\S+)")


def stated_steps(header: str) -> list[float]:
    """Seconds, without repeats. A number with no unit is not used: time has no default unit."""
    steps = set()
    for in_label, digits, after in _STATEMENT.findall(header):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            return []  # its comma may group thousands
        value, symbol = float(digits.replace(",", ".")), (in_label or after).strip()
        unit = units.find(symbol)
        if symbol.lower() in _PER_SECOND and value:
            steps.add(1 / (value * _PER_SECOND[symbol.lower()]))
        elif unit and unit.quantity == "time":
            steps.add(3600 * unit.to_base(value))
    if (smc := _SMC.match(header)) and re.fullmatch(r"[1-9]\.\d+E\+0\d", smc[1]):
        steps.add(1 / float(smc[1]))
    agree = steps and max(steps) < 1.001 * min(steps)
    return sorted(step for step in steps if step)[: 1 if agree else None]
