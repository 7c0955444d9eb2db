"""Ctrl+C during a flow. It also ends Prefect's embedded server, which Prefect would then try to
reach for minutes."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

INTERRUPTED = 130
_GRACE = 1.0
"""Seconds in which Prefect may record that the flow was stopped."""


@contextmanager
def ending_promptly() -> Iterator[None]:
    """Within this block, Ctrl+C ends the whole process after a short grace."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        logging.disable()
        timer = threading.Timer(_GRACE, _end)
        timer.daemon = True
        timer.start()
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _end() -> None:
    """As after a kill, every file is whole, and the system frees the lock."""
    for worker in multiprocessing.active_children():
        worker.kill()
    embedded = getattr(sys.modules.get("prefect.server.api.server"), "SubprocessASGIServer", None)
    if embedded and (server := embedded().server_process):
        server.kill()
    os._exit(INTERRUPTED)
