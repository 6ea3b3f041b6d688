"""Running the programs that do the work, so that none outlives its time or the recording."""
import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NoReturn

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
GRACE_SECONDS = 2

Command = Sequence[str | Path]


class Error(Exception):
    """Bad input or a failed program, in words for the user."""


def run_main(main: Callable[[], int]) -> NoReturn:
    """Exits with the function's status, or with 2 after an error. A signal unwinds it, so that it cleans up."""
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(main())
    except (Error, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(2)


def install(group: str) -> None:
    if subprocess.run([ROOT / "scripts/install-packages", group], check=False).returncode != 0:
        raise Error(f"cannot install the packages of the group '{group}'")


@contextlib.contextmanager
def started(command: Command, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """A process that is ended, with all that it started, when the block is left."""
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True, **options)
    except OSError as error:
        raise Error(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, signal.SIGTERM)
            process.wait(GRACE_SECONDS)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def last_words(log: Path) -> str:
    """The end of a program's output, to follow a message."""
    return "".join(f"\n    {line}" for line in log.read_text(encoding="utf-8", errors="replace").splitlines()[-8:])


def describe_end(command: Command, status: int, log: Path) -> str:
    how = f"status {status}" if status >= 0 else f"signal {-status}"
    return f"{Path(command[0]).name} ended with {how}{last_words(log)}"


def run(command: Command, log: Path, timeout_seconds: float, check: bool = True, **options: Any) -> int:
    """The command's exit status, which with `check` must be 0. What it prints goes to the log."""
    with log.open("wb") as output, started(command, **{"stdout": output, "stderr": output, **options}) as process:
        try:
            status = process.wait(timeout_seconds)
        except subprocess.TimeoutExpired:
            raise Error(f"{Path(command[0]).name} did not finish in {timeout_seconds:g} s{last_words(log)}") from None
    if check and status != 0:
        raise Error(describe_end(command, status, log))
    return status
