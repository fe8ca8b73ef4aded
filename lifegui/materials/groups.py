"""The FKM guideline's (2012) constants by group, as pyLife 2.3 lists them. γ is ours."""

from typing import Literal, NamedTuple

MaterialGroup = Literal[
    "steel", "stainless", "cast_steel", "nodular_iron", "wrought_aluminium", "cast_aluminium"
]


class Constants(NamedTuple):
    title: str
    f_w: float  # the reversed strength at 10⁶ cycles, over R_m
    f_s: float  # that in torsion, over that in tension
    a_g: float  # of the support by a stress gradient
    b_g: float  # MPa
    a_r: float  # of the roughness
    r_min: float  # MPa
    gamma: float
    strongest: float  # the highest R_m for which lines are estimated, in MPa


CONSTANTS: dict[str, Constants] = {
    "steel": Constants("steel", 0.45, 0.577, 0.50, 2700, 0.22, 400, 0.6, 1400),
    "stainless": Constants("stainless steel", 0.40, 0.577, 0.40, 2400, 0.22, 400, 0.6, 1400),
    "cast_steel": Constants("cast steel", 0.34, 0.577, 0.25, 2000, 0.20, 400, 0.5, 1400),
    "nodular_iron": Constants("nodular iron", 0.34, 0.65, 0.05, 3200, 0.16, 400, 0.5, 1400),
    "wrought_aluminium": Constants(
        "wrought aluminium", 0.30, 0.577, 0.05, 850, 0.22, 133, 0.5, 700
    ),
    "cast_aluminium": Constants("cast aluminium", 0.30, 0.75, -0.05, 3200, 0.20, 133, 0.5, 700),
}
TITLES = {key: each.title for key, each in CONSTANTS.items()}
