"""Uses the window as a person would."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage
from PySide6.QtWidgets import QMessageBox

from lifegui.lfile.examples import examples
from lifegui.ui.dialogs.prompts import Button
from lifegui.ui.report.title import TitleDialog
from lifegui.ui.state.jobs import Jobs
from tests.support import contents


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.workspace, self.qtbot = window, window.workspace, qtbot
        self.chosen_path, self.answer, self.questions = None, Button.Discard, []

    def reply(self, parent, text, buttons):
        self.questions.append(text)
        return self.answer

    def settle(self):
        def idle():
            return not any(jobs.active for jobs in self.window.findChildren(Jobs))

        self.qtbot.waitUntil(idle, timeout=120_000)
        self.qtbot.wait(1)

    def menu(self, name, path=None):
        self.chosen_path = path
        assert self.window.menus.actions[name].isEnabled()
        self.window.menus.actions[name].trigger()
        self.settle()

    def example(self, words):
        self.menu(next(example.name for example in examples() if words in example.name))

    def click(self, widget):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)
        self.settle()

    def type(self, field, text):
        field.edit.selectAll()
        self.qtbot.keyClick(field.edit, Qt.Key.Key_Backspace)
        self.qtbot.keyClicks(field.edit, text)
        self.qtbot.keyClick(field.edit, Qt.Key.Key_Return)
        self.settle()

    def choose(self, box, words):
        index = next(i for i in range(box.count()) if words in box.itemText(i))
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.settle()

    def paste(self, field, text, row=0):
        QGuiApplication.clipboard().setText(text)
        field.table.setCurrentCell(row, 0)
        field.paste()
        self.settle()

    def add_role(self, editor, role, source, formula=""):
        self.click(editor.add_button)
        entry = editor.rows[-1]
        self.choose(entry.role, role)
        self.choose(entry.source, source)
        if formula:
            self.type(entry.formula, formula)

    def drag(self, plot, start, end):
        """From one x, as the axis shows it, to another."""
        y = plot.box.viewRect().center().y()
        first, last = (plot.box.mapViewToScene(QPointF(x, y)).toPoint() for x in (start, end))
        self.qtbot.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=first)
        self.qtbot.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=last)
        self.settle()

    def select(self, name):
        tree = self.window.tree
        row = next(row for row in reversed(tree.rows.values()) if row.text(0) == name)
        place = tree.visualItemRect(row).center()
        self.qtbot.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
        self.settle()

    def save_and_reopen(self, folder):
        before = contents(self.workspace.project)
        self.menu("Save", folder / "saved.life")
        self.menu("New project")
        self.menu("Open", folder / "saved.life")
        assert contents(self.workspace.project) == before

    def report(self, path, whole=False, **title):
        self.menu("Report on the whole project" if whole else "Report", path)
        dialog = self.dialog(TitleDialog)
        for key, text in title.items():
            dialog.form.fields[key].set(text)
        self.click(dialog.ok)

    def press(self, words):
        (button,) = (each for each in self.view.banner.buttons if words in each.text())
        self.click(button)

    def dialog(self, kind):
        (found,) = (each for each in self.window.findChildren(kind) if each.isVisible())
        return found

    def message(self):
        box = self.dialog(QMessageBox)
        text = box.text()
        box.accept()
        return text

    @property
    def view(self):
        return self.window.view

    @property
    def fields(self):
        return self.window.panel.form.fields

    @property
    def headline(self):
        return self.view.banner.headline.plain

    @property
    def result(self):
        return self.workspace.state(self.workspace.selection).result


def painted(plot, colour):
    """How many pixels of the plot's data area, which leaves out the legend, have this colour."""
    area = plot.box.sceneBoundingRect().toRect()
    image = plot.grab(area).toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(pixels - QColor(colour).getRgb()[:3]).max(axis=1) < 24).sum())
