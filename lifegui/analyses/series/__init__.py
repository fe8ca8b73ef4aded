"""A series of fatigue tests: each method's predicted lives against the measured ones."""

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.series import compute, summary
from lifegui.analyses.series.settings import SeriesLoad, SeriesSettings

SERIES = Kind(
    key="series",
    title="Test series",
    settings=SeriesSettings,
    roles=(),
    compute=compute.compute,
    needs=("sn",),
    headline=summary.headline,
    facts=summary.facts,
    series=compute.series,
    load=SeriesLoad,
    links_to=("idd", "rainflow", "notch", "tmf", "creep"),
    recommended={"static_level": "centre"},
)
