"""What a report says, as HTML that both a browser and Qt's text engine can lay out."""

import datetime
import html
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from PySide6.QtGui import QImage

from lifegui import manual
from lifegui.analyses.contract.kind import Inputs
from lifegui.markup import rich
from lifegui.materials.records import Material
from lifegui.notices import sentences
from lifegui.project.document import Project
from lifegui.report.tables import grid, model_tables, pairs
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import Recipe
from lifegui.signals.roles import ROLES
from lifegui.signals.units import UnitSystem
from lifegui.ui.report.figures import WIDTH, figures
from lifegui.ui.views.oscillogram import record_facts
from lifegui.version import __version__

STYLE = """
body { font-family: sans-serif; font-size: 9pt; color: #1c2530; background: white }
h1 { font-size: 18pt } h2 { color: #0b6aa8; margin-top: 14px }
h3 { color: #0b6aa8; margin: 14px 0 4px }
h4 { margin: 8px 0 3px } table { border-collapse: collapse; border-color: #c5ccd4 }
td, th { border: 1px solid #c5ccd4 } th, .label { background: #f2f4f6 }
.answer { font-size: 16pt; font-weight: bold; margin: 6px 0 } .note { color: #5b6775 }
.warning { background: #fff3d1; margin: 3px 0 }
"""
Embed = Callable[[QImage], str]  # gives the address of an image


def _record(record: Oscillogram, shown: UnitSystem) -> Iterator[str]:
    rows = [("Load", record.name)]
    if read := record.record:
        origin = [("Source", read.source), ("Its SHA-256", read.digest)]
        rows += [pair for pair in origin if pair[1]]
        rows += [
            (f"{ROLES[role].symbol} from", s.in_words(read.table))
            for role, s in record.roles.items()
        ]
    yield "<h4>Record</h4>" + pairs([*rows, *record_facts(record, shown)])
    if record.recipe != Recipe():
        yield from model_tables(record.recipe, shown, "Preparation")


def _inputs(inputs: Inputs[Any], shown: UnitSystem) -> Iterator[str]:
    yield "<h3>Inputs</h3>"
    if inputs.oscillogram:
        yield from _record(inputs.oscillogram, shown)
    if inputs.load:
        yield from model_tables(
            inputs.load.relinked({link: s.name for link, s in inputs.sources.items()}), shown
        )
    yield from model_tables(inputs.settings, shown, "Settings")
    if (material := inputs.material) != Material():
        yield f"<h3>Material: {rich(material.name)}</h3>"
        yield pairs(material.source_notes() or [("Source", "not stated")])
        unused = [
            "name",
            "source",
            "sources",
            *(["scatter_as"] if material.delta_c is material.delta_f is None else []),
        ]
        yield from model_tables(material, shown, skip=unused, defaults=False)


def _analysis(
    project: Project, key: str, drawing: Any, shown: UnitSystem, embed: Embed
) -> Iterator[str]:
    inputs, result = project.inputs(key), project.current_result(key)
    if result is None:
        yield "<p>This analysis has no current result.</p>"
        return
    yield f'<p class="answer">{rich(inputs.kind.headline(result, shown))}</p>'
    yield from (
        f'<p class="warning"><b>Warning.</b> {rich(warning)}</p>'
        for warning in sentences(result.raised, shown)
    )
    yield pairs(
        [
            *inputs.kind.all_facts(result, shown),
            *([] if result.warnings else [("Warnings", "none")]),
        ]
    )
    yield (
        f'<p class="note">Computed by LifeGUI {rich(result.version)}. '
        f"Digest of the inputs: {rich(result.digest[:16])}.</p>"
    )
    drawn = figures(project, key, drawing)
    yield from (f"<h4>{rich(title)}</h4>{grid(rows)}" for title, rows in drawn.tables)
    for caption, image in drawn.plots:
        size = f'width="{WIDTH}" height="{image.height() * WIDTH // image.width()}"'
        yield f'<p><img src="{embed(image)}" {size} alt="{html.escape(caption)}"></p>'
    yield from _inputs(inputs, shown)
    method, limits = manual.method_and_limits(inputs.kind.key)
    yield f"<h3>Method</h3>{method}<h4>Limits</h4>{limits}"


def body(
    project: Project, drawings: Mapping[str, Any], title: str, shown: UnitSystem, embed: Embed
) -> str:
    """`drawings` has a key for each analysis to report."""
    parts = [
        f'<h1>{rich(title)}</h1><p class="note">Life assessment · '
        f"{datetime.date.today().isoformat()} · LifeGUI {__version__}</p>"
    ]
    if len(drawings) > 1:
        rows = [["Analysis", "Method", "Answer", "Warnings"]]
        for key in drawings:
            analysis, result = project.analysis(key), project.current_result(key)
            answer = (
                [analysis.kind.headline(result, shown), str(len(result.warnings))]
                if result
                else ["no current result", ""]
            )
            rows.append([analysis.name, analysis.kind.title, *answer])
        parts.append(grid(rows))
    for index, (key, drawing) in enumerate(drawings.items()):
        analysis, fresh_page = (
            project.analysis(key),
            ' style="page-break-before: always"' if index else "",
        )
        heading = (
            analysis.kind.title
            if analysis.name == title
            else f"{analysis.name} ({analysis.kind.title})"
        )
        parts += [
            f"<h2{fresh_page}>{rich(heading)}</h2>",
            *_analysis(project, key, drawing, shown, embed),
        ]
    return "\n".join(parts)
