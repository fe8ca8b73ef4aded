"""Writing a report to a file."""

import base64
import html
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from lifegui.analyses.idd.compute import redraw
from lifegui.files import replacing
from lifegui.mechanics.progress import SILENT, Monitor
from lifegui.project.document import Project
from lifegui.signals.units import UnitSystem
from lifegui.ui.report import content
from lifegui.ui.state import preferences

_FOOTER = 24


def drawings_for(
    project: Project, keys: Sequence[str], monitor: Monitor = SILENT
) -> dict[str, Any]:
    """The slow part of a report, which needs no widgets."""
    results = {key: project.current_result(key) for key in keys}
    return {
        key: redraw(project.inputs(key).judged(r), r, monitor)
        if r and r.analysis == "idd"
        else None
        for key, r in results.items()
    }


def _data_address(image: QImage) -> str:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return "data:image/png;base64," + base64.b64encode(buffer.data().data()).decode()


def _as_html(project: Project, drawings: Mapping[str, Any], title: str, shown: UnitSystem) -> bytes:
    style = content.STYLE + "body { font-size: 10.5pt; max-width: 720px; margin: 24px auto }"
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{style}</style>'
    text = content.body(project, drawings, title, shown, _data_address)
    page = f'<html lang="en"><head>{head}</head><body>\n{text}\n</body></html>'
    return f"<!DOCTYPE html>\n{page}\n".encode()


def _as_pdf(project: Project, drawings: Mapping[str, Any], title: str, shown: UnitSystem) -> bytes:
    buffer, document, images = QBuffer(), QTextDocument(), dict[str, QImage]()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("LifeGUI")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 18, 12), writer.pageLayout().Unit.Millimeter)

    def embed(image: QImage) -> str:
        images[name := f"figure{len(images)}"] = image
        return name

    document.documentLayout().setPaintDevice(writer)
    document.setDefaultStyleSheet(content.STYLE)
    document.setHtml(f"<body>{content.body(project, drawings, title, shown, embed)}</body>")
    for name, image in images.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    width, height = writer.width(), writer.height() - _FOOTER
    document.setPageSize(QSizeF(width, height))
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(0, -page * height)
            document.drawContents(painter, QRectF(0, page * height, width, height))
            painter.restore()
            painter.setPen(QColor("#5b6775"))
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(
                QRectF(0, height, width, _FOOTER),
                corner,
                f"{title:.70} · page {page + 1} of {document.pageCount()}",
            )
    return bytes(buffer.data().data())


def write_report(
    project: Project, drawings: Mapping[str, Any], path: Path, title: str, shown: UnitSystem
) -> None:
    data = (_as_pdf if path.suffix.lower() == ".pdf" else _as_html)(project, drawings, title, shown)
    with replacing(path) as draft:
        draft.write_bytes(data)


def write_without_display(project: Project, keys: Sequence[str], path: Path, title: str) -> None:
    if QApplication.instance() is None:
        # Windows needs no display server, and its off-screen platform has no fonts.
        QApplication(["lifegui", *([] if os.name == "nt" else ["-platform", "offscreen"])])
    with preferences.base_units():
        write_report(project, drawings_for(project, keys), path, title, UnitSystem())
