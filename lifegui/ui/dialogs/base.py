"""What the larger dialogs share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget


class Dialog(QDialog):
    """Opens without blocking, and deletes itself when it closes."""

    def __init__(
        self, parent: QWidget, title: str, action: str | None, size: tuple[int, int]
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(*size)
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Cancel if action else kinds.Close)
        self.ok = self.buttons.addButton(action or "", QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setHidden(not action)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter finishes a field. It must not also close the dialog.
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
