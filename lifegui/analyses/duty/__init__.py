"""The duty cycle: the life of a part that sees several events, each so many times."""

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.contract.wording import life_headline
from lifegui.analyses.duty import compute, summary
from lifegui.analyses.duty.settings import DutyLoad, DutySettings

DUTY = Kind(
    key="duty",
    title="Duty cycle",
    settings=DutySettings,
    roles=(),
    compute=compute.compute,
    needs=("sn", "strain_life", "durability", "larson_miller"),
    headline=life_headline,
    facts=summary.facts,
    series=summary.series,
    load=DutyLoad,
    damages=lambda result: (result.fatigue_damage, result.creep_damage),
    links_to=("idd", "rainflow", "notch", "tmf", "creep"),
    has_events=True,
    takes_part=True,
    figures=("life", "load_factor"),
)
