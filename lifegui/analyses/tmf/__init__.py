"""The thermo-mechanical analysis: stress-strain loops under varying temperature, and their life."""

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.tmf import compute, summary
from lifegui.analyses.tmf.settings import TmfLoad, TmfSettings

TMF = Kind(
    key="tmf",
    title="Thermo-mechanical fatigue",
    settings=TmfSettings,
    roles=("time", "strain", "stress", "temperature"),
    compute=compute.compute,
    needs=("cyclic",),
    headline=summary.headline,
    facts=summary.facts,
    series=compute.series,
    damages=compute.damages,
    figures=("life",),
    load=TmfLoad,
    load_label="designed cycle",
)
