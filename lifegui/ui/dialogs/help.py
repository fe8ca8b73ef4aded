"""The manual, read offline from the same pages as docs/."""

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from lifegui import manual
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import column, row


class HelpDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "LifeGUI manual", None, (1060, 680))
        self.pages, self.text = QListWidget(), QTextBrowser(openLinks=False)
        self.pages.addItems([manual.title(name) for name in manual.PAGES])
        self.pages.setFixedWidth(self.pages.sizeHintForColumn(0) + 16)
        self.pages.currentRowChanged.connect(self._load)
        self.text.anchorClicked.connect(self._follow)
        self.text.document().setDocumentMargin(16)
        self.setLayout(column((row(self.pages, (self.text, 1)), 1), self.buttons, margin=12))

    def show_page(self, name: str) -> None:
        self.pages.setCurrentRow(manual.PAGES.index(name))
        self.show()
        self.raise_()

    def _load(self, index: int) -> None:
        colours = theme.current()
        self.text.document().setDefaultStyleSheet(
            f"h1, h2, h3, a {{ color: {colours.accent} }} pre {{ white-space: pre-wrap }}"
            f"pre, th {{ background: {colours.window} }} table {{ border-collapse: collapse }}"
            f"td, th {{ border: 1px solid {colours.grid}; padding: 4px; text-align: left }}"
        )
        self.text.setHtml(manual.as_html(manual.page(manual.PAGES[index])))

    def _follow(self, link: QUrl) -> None:
        if (name := link.path().removesuffix(".md")) in manual.PAGES:
            self.show_page(name)
