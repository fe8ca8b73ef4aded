"""The risk analysis: the probability of failure under creep and fatigue together."""

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.risk import compute, summary
from lifegui.analyses.risk.settings import RiskLoad, RiskSettings

RISK = Kind(
    key="risk",
    title="Creep-fatigue risk",
    settings=RiskSettings,
    roles=(),
    compute=compute.compute,
    needs=("delta_c", "delta_f", "envelope", "larson_miller", "durability", "sn", "strain_life"),
    headline=summary.headline,
    facts=summary.facts,
    series=compute.series,
    load=RiskLoad,
    links_to=("idd", "rainflow", "notch", "tmf", "creep", "duty"),
)
