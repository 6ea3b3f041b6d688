"""An X server of the recording's own."""
import contextlib
import os
import select
from collections.abc import Iterator
from pathlib import Path

from .tools import Error, last_words, started

START_SECONDS = 60


@contextlib.contextmanager
def virtual_display(log: Path) -> Iterator[str]:
    """The value for DISPLAY."""
    reader, writer = os.pipe()
    # -r turns off the repeating of held keys, which follows the real clock.
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x1024x24", "-noreset", "-nolisten", "tcp", "-r"]
    with open(reader, "rb") as answer, open(writer, "wb") as their_end, log.open("wb") as output:
        with started(command, pass_fds=[writer], stdout=output, stderr=output):
            their_end.close()
            number = answer.readline().strip() if select.select([answer], [], [], START_SECONDS)[0] else b""
            if not number:
                raise Error(f"Xvfb did not start{last_words(log)}")
            yield f":{number.decode()}"
