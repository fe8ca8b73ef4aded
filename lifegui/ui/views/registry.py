"""Which view shows which item."""

from lifegui.materials.records import Material
from lifegui.project.document import Analysis, Item
from lifegui.signals.record import Record
from lifegui.ui.views.base import View
from lifegui.ui.views.creep import CreepView
from lifegui.ui.views.duty import DutyView
from lifegui.ui.views.idd import IddView
from lifegui.ui.views.material import MaterialView
from lifegui.ui.views.oscillogram import OscillogramView
from lifegui.ui.views.rainflow import RainflowView
from lifegui.ui.views.record import RecordView
from lifegui.ui.views.risk import RiskView
from lifegui.ui.views.series import SeriesView
from lifegui.ui.views.study import StudyView
from lifegui.ui.views.tmf import TmfView

ANALYSIS_VIEWS: dict[str, type[View]] = {
    "idd": IddView,
    "creep": CreepView,
    "tmf": TmfView,
    "risk": RiskView,
    "rainflow": RainflowView,
    "series": SeriesView,
    "notch": TmfView,
    "duty": DutyView,
    **dict.fromkeys(("sweep", "comparison", "folder"), StudyView),
}


def view_type(item: Item) -> type[View]:
    if isinstance(item, Analysis):
        return ANALYSIS_VIEWS[item.kind.key]
    if isinstance(item, Record):
        return RecordView
    return MaterialView if isinstance(item, Material) else OscillogramView
