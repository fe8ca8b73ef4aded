"""Catching what a library warns of, so that it can be passed on."""

import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_ONE_AT_A_TIME = threading.Lock()  # Python's warning filters are shared by all threads


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread and len(self.messages) < 20:
            self.messages.append(record.getMessage()[:200].rstrip("."))


@contextmanager
def logged_warnings(logger: str) -> Iterator[list[str]]:
    logging.getLogger(logger).addHandler(collector := _Collector())
    try:
        yield collector.messages
    finally:
        logging.getLogger(logger).removeHandler(collector)


@contextmanager
def issued_warnings() -> Iterator[list[str]]:
    """The list is filled when the block ends."""
    messages: list[str] = []
    with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield messages
    about_code = (DeprecationWarning, PendingDeprecationWarning, ResourceWarning)
    messages += [
        str(w.message)[:200].rstrip(".") for w in caught if not issubclass(w.category, about_code)
    ]
