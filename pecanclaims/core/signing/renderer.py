"""Where PDFs are laid out: in this process or, for a server, in a helper process of lower priority.

A layout holds Python's interpreter lock for seconds. A save in another thread of the same process would take
three times as long, and on SQLite every other save would wait behind it.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

from . import layout

# The longest form, with 2,000 sample trees or 30 stage-blocks, takes seconds.
MOST_SECONDS = 120


class Renderer:
    def __init__(self) -> None:
        self.apart = False
        self.helper: subprocess.Popen[bytes] | None = None
        self._turn = threading.Lock()

    def lay_out(self, html: str, styles: Sequence[str]) -> bytes:
        if self.apart:
            with self._turn:
                deadline = time.monotonic() + MOST_SECONDS
                try:
                    return self._ask_helper(html, styles)
                except (OSError, EOFError, pickle.UnpicklingError) as error:
                    self.dismiss_helper()
                    if time.monotonic() >= deadline:
                        raise TimeoutError(f"A form was not laid out in {MOST_SECONDS} seconds.") from error
                    # If the form itself is at fault, it fails again below, where the error is logged.
        return layout.lay_out(html, styles)

    def dismiss_helper(self) -> None:
        helper, self.helper = self.helper, None
        if helper:
            with suppress(OSError), helper:
                helper.kill()

    def _ask_helper(self, html: str, styles: Sequence[str]) -> bytes:
        self.helper = self.helper or subprocess.Popen(
            [sys.executable, "-P", layout.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert self.helper.stdin and self.helper.stdout
        # Killing the helper closes its pipes, which ends the wait on either.
        timer = threading.Timer(MOST_SECONDS, self.helper.kill)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump((html, styles), self.helper.stdin)
            self.helper.stdin.flush()
            pdf: bytes = pickle.load(self.helper.stdout)
        finally:
            timer.cancel()
        return pdf


RENDERER = Renderer()
