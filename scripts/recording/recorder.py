"""From a recipe to a trace and its reference picture."""
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from .calls import DUMP, call_set, calls_in
from .display import virtual_display
from .recipes import Recipe
from .tools import HERE, Command, Error, describe_end, install, last_words, run
from .trim import needed_calls

PATH = "/usr/bin:/bin:/usr/games"
LLVMPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe", "__GLX_VENDOR_LIBRARY_NAME": "mesa"}
NO_DESKTOP = {"SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}


def build_stepper(folder: Path) -> Path:
    library = folder / "stepper.so"
    run(["gcc", "-O2", "-Wall", "-Wextra", "-shared", "-fPIC", "-o", library, HERE / "stepper.c"], folder / "log", 120)
    return library


def tracer(api: str) -> Path:
    """`apitrace trace` would preload this ahead of the stepper, which would then exit in the middle of a call."""
    for library in Path("/usr/lib").glob(f"*/apitrace/wrappers/{api}trace.so"):
        return library
    raise Error(f"there is no apitrace/wrappers/{api}trace.so under /usr/lib")


class Recording:
    """The steps for one program, which share a scratch folder and a display."""

    def __init__(self, recipe: Recipe, folder: Path, display: str, timeout_seconds: float) -> None:
        self._recipe = recipe
        self._folder = folder
        self._log = folder / "log"
        self._home = folder / "home"
        self._timeout_seconds = timeout_seconds
        # Nothing of the user's environment reaches the program.
        self._environment = {"PATH": PATH, "HOME": str(self._home), "USER": "player",
                             "LC_ALL": "C.UTF-8", "TZ": "UTC", "DISPLAY": display, **LLVMPIPE, **NO_DESKTOP}
        self._home.mkdir()

    def _run(self, command: Command, environment: dict[str, str] | None = None, **options: Any) -> int:
        return run(command, self._log, self._timeout_seconds, cwd=self._home,
                   env=self._environment | (environment or {}), **options)

    def capture(self, stepper: Path) -> Path:
        """Runs the program, and gives the trace of the whole run."""
        recipe = self._recipe
        for name, text in recipe.files.items():
            (self._home / name).parent.mkdir(parents=True, exist_ok=True)
            (self._home / name).write_text(text, encoding="utf-8")
        answers = self._folder / "gltrace.conf"
        answers.write_text(f'GL_EXTENSIONS = "{" ".join(recipe.extensions.split())}"\n'
                           f"GL_MAX_TEXTURE_SIZE = {recipe.max_texture_size}\n", encoding="utf-8")
        whole, done = self._folder / "whole.trace", self._folder / "done"
        # The status says little: a game that is made to exit in the middle of play may crash in its destructors.
        status = self._run(recipe.arguments(), {
            "LD_PRELOAD": f"{stepper}:{tracer(recipe.api)}",
            "TRACE_FILE": str(whole),
            "GLTRACE_CONF": str(answers),
            "MESA_GL_VERSION_OVERRIDE": "1.5",
            "STEP_MS": str(recipe.step_ms),
            "STEP_INPUT": ";".join(f"{swap}:{command}" for swap, command in recipe.input.items()),
            "STEP_END": str(recipe.skip + recipe.frames),
            "STEP_DONE": str(done),
            "STEP_HIDE": recipe.hidden_functions,
            "STEP_FAR_LIGHTS": str(int(recipe.far_lights)),
        }, check=False)
        if not done.exists():
            raise Error(f"before its last frame, {describe_end(recipe.arguments(), status, self._log)}")
        if not whole.exists():
            raise Error(f"the program made no {recipe.api.upper()} call{last_words(self._log)}")
        return whole

    def trim(self, whole: Path) -> Path:
        dump, calls, trace = (self._folder / name for name in ("dump.txt", "calls.txt", "trimmed.trace"))
        with dump.open("wb") as output:
            self._run([*DUMP, whole], stdout=output)
        with dump.open(encoding="latin-1", newline="\n") as lines:
            needed = needed_calls(calls_in(lines), self._recipe.skip, self._recipe.frames)
        calls.write_text(call_set(needed), encoding="utf-8")
        self._run(["apitrace", "trim", f"--calls=@{calls}", "--output", trace, whole])
        return trace

    def draw_last_frame(self, trace: Path) -> Path:
        from .pictures import is_blank  # Not at the top, as its packages may have been installed since.

        replayer = "eglretrace" if self._recipe.api == "egl" else "glretrace"
        self._run([replayer, "--headless", "--benchmark", "--snapshot-prefix", f"{self._folder}/frame-", trace])
        frames = sorted(self._folder.glob("frame-*.png"))
        if len(frames) != self._recipe.frames:
            raise Error(f"Mesa drew {len(frames)} of {self._recipe.frames} frames{last_words(self._log)}")
        if is_blank(frames[-1]):
            raise Error("the last frame is blank")
        return frames[-1]


def publish(files: dict[Path, Path]) -> None:
    """Copies files to their destinations, where they appear only when all are whole."""
    partial = {target: target.with_name(f".{target.name}.{os.getpid()}") for target in files.values()}
    try:
        for source, target in files.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, partial[target])
        for target, copy in partial.items():
            copy.replace(target)
    finally:
        for copy in partial.values():
            copy.unlink(missing_ok=True)


def record(recipe: Recipe, trace: Path, stepper: Path, timeout_seconds: float) -> None:
    """Writes the trace, and the picture beside it."""
    program = recipe.arguments()[0]
    if not shutil.which(program, path=PATH):
        print(f"{recipe.name}: there is no {program} yet", flush=True)
        install(recipe.group)
    with tempfile.TemporaryDirectory(prefix="ochre-record-") as scratch:
        with virtual_display(Path(scratch) / "xvfb.log") as display:
            recording = Recording(recipe, Path(scratch), display, timeout_seconds)
            trimmed = recording.trim(recording.capture(stepper))
            publish({recording.draw_last_frame(trimmed): trace.with_suffix(".png"), trimmed: trace})
