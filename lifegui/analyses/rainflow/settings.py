from typing import Literal

from lifegui.analyses.checks.survival import survival_param, target_life_param
from lifegui.mechanics.mean_stress import MeanStress
from lifegui.mechanics.rainflow.counting import Residue
from lifegui.mechanics.rainflow.miner import BelowKnee
from lifegui.schema import Model, param

SIGNALS = {
    "auto": "automatic",
    "stress": "the stress itself",
    "signed_mises": "signed von Mises",
    "abs_max_principal": "principal of largest magnitude",
    "critical_plane": "normal stress, worst plane",
    "findley": "Findley",
    "projection": "projections",
}
CORRECTIONS = {
    "swt": "Smith-Watson-Topper",
    "goodman": "Goodman",
    "walker": "Walker",
    "none": "none",
}
COMPRESSION = {"credit": "lengthens the life", "none": "earns no credit"}
BELOW_KNEE = {"continued": "line continued", "cutoff": "cut off", "haibach": "bent after Haibach"}


class RainflowSettings(Model):
    equivalent: Literal[
        "auto", "projection", "signed_mises", "abs_max_principal", "critical_plane", "findley"
    ] = param(
        "auto",
        "Counted signal",
        "Automatic is the stress itself for a uniaxial record, and projections otherwise.",
        choices=SIGNALS,
        section="Counting",
    )
    residue: Residue = param(
        "repeat",
        "Residue",
        "What becomes of the reversals that close no cycle.",
        choices={"repeat": "closed by repeating", "half": "half cycles"},
    )
    planes: int | None = param(
        None,
        "Planes",
        "A fixed number of planes, or else they are refined until the life is within 1 %.",
        blank="refined",
        ge=2,
        le=720,
    )
    mean_stress: MeanStress = param(
        "swt",
        "Mean stress",
        "Findley's signal needs none: it uses the normal stress.",
        choices=CORRECTIONS,
        section="Damage",
    )
    compression: Literal["credit", "none"] = param(
        "credit",
        "Compression",
        "With no credit, a compressive mean stress is taken as zero. Projections never give any.",
        choices=COMPRESSION,
    )
    miner: BelowKnee = param(
        "continued", "Below the knee", "The form of Miner's rule.", choices=BELOW_KNEE
    )
    knee: float | None = param(
        None,
        "Knee",
        "The life at the fatigue limit.",
        unit="cycles",
        blank="material's, or its line's point",
        gt=0,
        when={"miner": ("cutoff", "haibach")},
    )
    target_life: float | None = target_life_param(section="Design")
    survival: float | None = survival_param()
