"""What the tests of live programs share: an X server of their own, and programs that run in the background."""
import os
import subprocess
import time
from pathlib import Path

from harness import OCHRE, OchreTest

BIN = Path(OCHRE).parent
LIB = BIN.parent / "lib"
HERE = Path(__file__).resolve().parent


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def stop(process):
    process.terminate()
    process.communicate(timeout=60)


class LiveTest(OchreTest):
    def start(self, *arguments, **options):
        process = subprocess.Popen([OCHRE, *map(str, arguments)], cwd=self.folder, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True, errors="replace", **options)
        self.addCleanup(lambda: process.stdout.closed or stop(process))
        return process

    def start_x(self, screen="1024x768x24"):
        """Returns the environment for a program on the new server."""
        server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"],
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(stop, server)
        number = server.stdout.readline().strip()
        self.assertTrue(number, "Xvfb did not start")
        return dict(os.environ, DISPLAY=f":{number}", HOME=str(self.folder), SDL_AUDIODRIVER="dummy")
