"""The main window: tree on the left, view in the centre, settings on the right."""

from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShortcut
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from lifegui.ui.commands import Commands
from lifegui.ui.commands.recovery import Recovery
from lifegui.ui.state import preferences
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.views.base import View
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import scrolling
from lifegui.ui.widgets.status import JobStatus
from lifegui.ui.window.item_panel import ItemPanel
from lifegui.ui.window.menus import Menus
from lifegui.ui.window.settings_panel import panel_for
from lifegui.ui.window.start_page import StartPage, program_icon
from lifegui.ui.window.tree import ProjectTree

_FRAME = QSize(8, 40)  # room for the title bar and borders


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        theme.apply(preferences.get("theme", "system"))
        self.setWindowIcon(program_icon())
        self.setAcceptDrops(True)
        self.workspace = Workspace(self)
        self.commands = Commands(self, self.workspace)
        self.recovery = Recovery(self, self.workspace)
        self.menus = Menus(self, self.workspace, self.commands, self.restyle)
        self.job_status = JobStatus(self.workspace.jobs)
        self.statusBar().addWidget(self.job_status, 1)
        self.start_page: StartPage | None = None
        self.view: View | None = None
        self.panel: ItemPanel | None = None
        self._views: dict[type[View], View] = {}
        self._drafts: dict[str, ItemPanel] = {}  # hidden panels that hold a rejected value
        self._may_close = False
        self._lay_out()
        self.workspace.changed.connect(self._refresh)
        self.workspace.replaced.connect(self.restyle)
        self._refresh()

    def _lay_out(self) -> None:
        self.tree = ProjectTree(self.workspace)
        self.tree.selected.connect(self.workspace.select)
        self.tree.addActions([self.menus.actions[name] for name in ("Run", "Duplicate", "Delete")])
        QShortcut("F2", self).activated.connect(self._start_renaming)
        self._centre, self._settings = QStackedWidget(), scrolling(QWidget())
        self._settings.setMinimumWidth(300)
        self._splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        for widget in (self.tree, self._centre, self._settings):
            self._splitter.addWidget(widget)
        self._splitter.setStretchFactor(1, 1)
        self._splitter.setSizes([205, 830, 325])
        self._pages = QStackedWidget()
        self._pages.addWidget(self._splitter)
        self.setCentralWidget(self._pages)
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1500, 900)))
        if geometry := preferences.get("geometry"):
            self.restoreGeometry(geometry)
        if sizes := preferences.get("splitter"):
            self._splitter.restoreState(sizes)

    def restyle(self) -> None:
        """Build the views and the panel afresh, for another theme, unit or project."""
        theme.apply(preferences.get("theme", "system"))
        for view in self._views.values():
            view.wipe()
            self._centre.removeWidget(view)
            view.deleteLater()
        self._views, self.view = {}, None
        self._drop_panel(keep_drafts=False)
        self.workspace.unapplied = {}
        self._drop_start_page()
        self._refresh()

    def _drop_start_page(self) -> None:
        if self.start_page:
            self._pages.removeWidget(self.start_page)
            self.start_page.deleteLater()
            self.start_page = None

    def _drop_panel(self, keep_drafts: bool = True) -> None:
        panel, self.panel = self.panel, None
        if panel:
            self._settings.takeWidget()
            self._drafts[panel.key] = panel
        for key in list(self._drafts):
            if not (keep_drafts and key in self.workspace.unapplied):
                self._drafts.pop(key).retire()

    def _refresh(self) -> None:
        workspace = self.workspace
        name = workspace.path.name if workspace.path else "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – LifeGUI")
        self.setWindowModified(workspace.modified)
        self.menus.refresh()
        self.tree.refresh(workspace.selection)
        if self.panel and self.panel.key != workspace.selection:
            self._drop_panel()
        if workspace.selection:
            self._drop_start_page()
            self._show_item(workspace.selection)
        elif not self.start_page:
            self.start_page = StartPage(self.commands)
            self._pages.setCurrentIndex(self._pages.addWidget(self.start_page))

    def _show_item(self, key: str) -> None:
        from lifegui.ui.views.registry import view_type  # pyqtgraph is slow to import

        wanted = view_type(self.workspace.project.items[key])
        if wanted not in self._views:
            self._views[wanted] = wanted(self.workspace)
            self._centre.addWidget(self._views[wanted])
        self.view = self._views[wanted]
        self._centre.setCurrentWidget(self.view)
        if not self.panel:
            self.panel = self._drafts.pop(key, None) or panel_for(
                self.workspace, key, self.commands
            )
            self._settings.setWidget(self.panel)
        self.panel.refresh()
        self.view.refresh(key)

    def _start_renaming(self) -> None:
        if self.panel:
            self.panel.name.edit.setFocus()
            self.panel.name.edit.selectAll()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.workspace.check_sources()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.commands.files.open(*(Path(url.toLocalFile()) for url in urls if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            self.commands.saving.when_safe(self._allow_closing)
        if not self._may_close:
            event.ignore()
            return
        preferences.put("geometry", self.saveGeometry())
        preferences.put("splitter", self._splitter.saveState())
        self.hide()
        self.workspace.jobs.shut_down()
        self.workspace.quiet_jobs.shut_down()
        self.recovery.discard()

    def _allow_closing(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)  # for when a save had to finish first
