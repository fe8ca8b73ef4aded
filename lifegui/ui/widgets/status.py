"""Progress and Cancel for whatever is running."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from lifegui.kernels import activity
from lifegui.ui.state.jobs import Jobs
from lifegui.ui.widgets.basic import Text, button, row


class JobStatus(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self.label = Text(wrap=False)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(180, 12)
        self.cancel = button("Cancel", jobs.cancel_all, "Stop the running work")
        self.setLayout(row((self.label, 1), self.bar, self.cancel))
        self.setMinimumHeight(self.cancel.sizeHint().height())
        self._timer = QTimer(self, interval=80)
        self._timer.timeout.connect(self._update)
        jobs.changed.connect(self._update)
        self._update()

    def _update(self) -> None:
        running = list(self._jobs.active.values())
        for widget in (self.bar, self.cancel):
            widget.setHidden(not running)
        if not running:
            self._timer.stop()
            self.label.put("")
            return
        self._timer.start()
        more = f" and {len(running) - 1} more" if len(running) > 1 else ""
        self.label.put(f"{activity.current() or running[0].label + more}…")
        done = sum(job.progress for job in running) / len(running)
        self.bar.setRange(0, 1000 if done else 0)  # a moving bar until there is progress to show
        self.bar.setValue(int(done * 1000))
