"""The programs that do the work, and the cache of their results."""
import argparse
import gzip
import hashlib
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LIBERTY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
KEEP_SECONDS = 30 * 24 * 3600


class Error(Exception):
    """Bad input or a failed tool, in words for the user."""


def run(command: list[str | Path], folder: Path, failure: str) -> str:
    """All that the command prints."""
    try:
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False,
                              encoding="utf-8", errors="replace")
    except OSError as error:
        raise Error(f"{failure}: cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise Error(f"{failure}:\n" + "\n".join(done.stdout.strip().splitlines()[-60:]))
    return done.stdout


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, found '{text}'")
    return int(text)


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:24]


def source(name: str) -> str:
    """One of this folder's files, for the keys of the results that depend on it."""
    return (HERE / name).read_text(encoding="utf-8")


class Tools:
    def __init__(self) -> None:
        """Installs what is missing."""
        installer = ROOT / "scripts/install-packages"
        if subprocess.run([installer, "synthesis"], stdout=2, check=False).returncode != 0:
            raise Error("the tools for synthesis are missing")
        self._yosys = run([installer, "--yosys"], ROOT, "there is no Yosys").strip()
        self.abc = f"{self._yosys}-abc"
        if not LIBERTY.is_file():
            raise Error(f"there is no {LIBERTY}, which Debian has in qflow-tech-osu018")
        self.liberty = LIBERTY.read_text(encoding="utf-8")
        self.yosys_version = run([self._yosys, "-V"], ROOT, "there is no Yosys").strip()
        self.sta_version = run(["sta", "-version"], ROOT, "there is no OpenSTA").strip()

    def yosys(self, script: str, folder: Path, failure: str) -> str:
        (folder / "script.ys").write_text(script, encoding="utf-8")
        return run([self._yosys, "-q", "-s", "script.ys"], folder, failure)


class Cache:
    """Results by the digest of all that they depend on. Several runs may share it."""

    def __init__(self) -> None:
        caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        self._folder = Path(os.environ.get("OCHRE_CACHE_DIR") or caches / "ochre") / "timing"
        self._folder.mkdir(parents=True, exist_ok=True)

    def get(self, key: str, make: Callable[[Path], Any]) -> Any:
        """The result under `key`. If there is none, `make` gives it, and gets an empty folder to work in."""
        path = self._folder / f"{key}.json.gz"
        if path.exists():
            path.touch()
            return json.loads(gzip.decompress(path.read_bytes()))
        with tempfile.TemporaryDirectory() as folder:
            result = make(Path(folder))
        with tempfile.NamedTemporaryFile(dir=self._folder, suffix=".json.gz", delete=False) as partial:
            partial.write(gzip.compress(json.dumps(result).encode(), compresslevel=1))
        os.replace(partial.name, path)
        return result

    def drop_unused(self) -> None:
        for path in self._folder.glob("*.json.gz"):
            if path.stat().st_mtime < time.time() - KEEP_SECONDS:
                path.unlink(missing_ok=True)
