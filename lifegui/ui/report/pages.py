"""Laying a report's blocks out on A4 pages. Qt's own paging would strand headings and captions."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import QColor, QFont, QImage, QPageSize, QPainter, QPdfWriter, QTextDocument

from lifegui.report.blocks import STYLE, Block

_FOOTER = 26


def places(
    blocks: Sequence[Block], heights: Sequence[float], room: float
) -> list[tuple[int, float]]:
    """Each block's page and its top. One that is taller than a page runs on over the next."""
    found, page, top = [], 0, 0.0
    for index, block in enumerate(blocks):
        last = next((i for i in range(index, len(blocks)) if not blocks[i].leads), index)
        needed = sum(heights[i] + blocks[i].gap for i in range(index, last + 1))
        is_led = index and blocks[index - 1].leads
        if top and (block.starts_page or (top + needed > room and not is_led)):
            page, top = page + 1, 0.0
        top += block.gap if top else 0
        found.append((page, top))
        more, top = divmod(top + heights[index], room)
        page += int(more)
    return found


def pdf_of(blocks: Sequence[Block], images: Mapping[str, QImage], title: str) -> bytes:
    (buffer := QBuffer()).open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("LifeGUI")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 18, 12), writer.pageLayout().Unit.Millimeter)
    width, room = writer.width(), writer.height() - _FOOTER

    def laid_out(block: Block) -> QTextDocument:
        document = QTextDocument(documentMargin=1)
        document.documentLayout().setPaintDevice(writer)
        document.setDefaultStyleSheet(STYLE)
        for name in filter(lambda name: f'"{name}"' in block.html, images):
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), images[name])
        document.setHtml(f"<body>{block.html}</body>")
        document.setTextWidth(width)
        return document

    documents = list(map(laid_out, blocks))
    heights = [document.size().height() for document in documents]
    tops = [page * room + top for page, top in places(blocks, heights, room)]
    count = int((tops[-1] + heights[-1]) // room) + 1
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(count):
            if page:
                writer.newPage()
            for document, top, height in zip(documents, tops, heights, strict=True):
                if -height < (y := top - page * room) < room - 1e-6:
                    painter.save()
                    painter.translate(0, y)
                    document.drawContents(painter, QRectF(0, -y, width, room))
                    painter.restore()
            painter.setPen(QColor("#5b6775"))
            painter.setFont(QFont(painter.font().family(), 8))
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(
                QRectF(0, room, width, _FOOTER), corner, f"{title:.70} · page {page + 1} of {count}"
            )
    return bytes(buffer.data().data())
