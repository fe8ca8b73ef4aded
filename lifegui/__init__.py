"""LifeGUI's public Python interface: `run`, `Result` and `InputError`. All else is internal."""

from lifegui.analyses.contract.result import Result
from lifegui.errors import InputError
from lifegui.lfile import run
from lifegui.version import __version__

__all__ = ["InputError", "Result", "__version__", "run"]
