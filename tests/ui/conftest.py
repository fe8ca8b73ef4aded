import gc

import pytest
from PySide6.QtCore import QEvent, QSettings

from lifegui.ui.application import configure
from lifegui.ui.dialogs import prompts
from lifegui.ui.window.main import MainWindow
from tests.ui.driver import Driver


@pytest.fixture(scope="session")
def application(qapp):
    configure(qapp)
    yield qapp
    gc.enable()


@pytest.fixture
def user(application, qtbot, tmp_path, monkeypatch):
    """The real window, with its file choosers and questions answered by the test."""
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "config")
    )
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    driver = Driver(window, qtbot)
    monkeypatch.setattr(prompts, "open_paths", lambda *_: [driver.chosen_path])
    monkeypatch.setattr(prompts, "save_path", lambda *_: driver.chosen_path)
    monkeypatch.setattr(prompts, "ask", driver.reply)
    yield driver
    driver.answer = prompts.Button.Discard
    assert window.close()
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
