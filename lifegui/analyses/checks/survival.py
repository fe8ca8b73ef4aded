"""The life at a chosen probability of survival, from the material's log-normal scatter."""

import math
from statistics import NormalDist
from typing import Any

from lifegui.errors import InputError
from lifegui.materials.records import Material
from lifegui.materials.scatter import natural
from lifegui.schema import param


def survival_param() -> Any:
    return param(
        None,
        "Survival",
        "A probability such as 0.9, for which the life is also given. It needs the material's "
        "scatter.",
        blank="median only",
        gt=0,
        lt=1,
    )


def material_delta(material: Material, key: str) -> float:
    if (given := getattr(material, key)) is None:
        raise InputError(
            f"a probability of survival needs the scatter {key}, and the material "
            f"'{material.name}' has none. Add it, or fit it from tests."
        )
    return natural(given, material.scatter_as)


def life_factor(material: Material, key: str, survival: float) -> float:
    return math.exp(-material_delta(material, key) * NormalDist().inv_cdf(survival))


def fatigue_values(material: Material, life: float, survival: float | None) -> dict[str, Any]:
    return {
        "survival": survival,
        "life_at_survival": survival and life * life_factor(material, "delta_f", survival),
    }
