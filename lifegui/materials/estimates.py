"""S-N lines for a material that has none: from its data sheet, or its strain-life constants."""

import math
from collections.abc import Sequence
from typing import Any

from lifegui.materials.cyclic import CyclicRow, StrainLifeRow, as_array
from lifegui.materials.groups import CONSTANTS
from lifegui.materials.provenance import Provenance
from lifegui.mechanics.tmf.curves import CyclicCurve

SCATTER_IN_STRESS = 0.2  # of ln stress
_ROOM = 20.0  # °C
_NO_END = 1e12  # cycles


def data_sheet_lines(group: str, ultimate: float) -> tuple[list[dict[str, Any]], Provenance]:
    """Reversed tension runs from 0.9·R_m at 10³ cycles to f_w·R_m at 10⁶."""
    constants = CONSTANTS[group]
    m = 3 / math.log10(0.9 / constants.f_w)
    lines = [
        {"k": k, "stress": share * constants.f_w * ultimate, "cycles": 1e6, "m": m}
        for k, share in ((0, 1), (-1, constants.f_s))
    ]
    source = (
        f"Estimated for {constants.title} from its tensile strength, with the FKM guideline's "
        "constants. This is not an FKM assessment."
    )
    return lines, Provenance(group="sn", source=source)


def elastic_lines(
    cyclic: Sequence[CyclicRow], strain_life: Sequence[StrainLifeRow]
) -> tuple[list[dict[str, Any]], Provenance]:
    """σ_a = σf′·(2N)^b, of the row nearest to room temperature, above the transition life."""
    row = min(strain_life, key=lambda each: abs(each.temperature - _ROOM))
    modulus = float(CyclicCurve(as_array(cyclic)).modulus(row.temperature))
    log_reversals = math.log(row.eps_f * modulus / row.sigma_f) / (row.b - row.c)
    is_hot = abs(row.temperature - _ROOM) > 50
    source = Provenance(
        group="sn",
        source=f"The elastic term of the strain-life curve at {row.temperature:g} °C. Below the "
        "transition life, plastic strain governs.",
        cycles=(min(math.exp(min(log_reversals, 100)) / 2, _NO_END), _NO_END),
        temperature=(row.temperature - 25, row.temperature + 25) if is_hot else None,
    )
    return [{"k": 0, "stress": row.sigma_f * 2e6**row.b, "cycles": 1e6, "m": -1 / row.b}], source
