"""Finds the uploads to textures that no kept drawing uses: those of menus, and of levels that are not on the screen."""
import re

from .calls import Call

UPLOAD = re.compile(r"gl(Compressed)?Tex(Sub)?Image[123]D(ARB|EXT)?")
# After these, the texture that was bound last may not be the one that an upload goes to.
HIDES_BINDING = re.compile(r"gl(ActiveTexture(ARB)?|PopAttrib|CallLists?)|(glX|egl)Make\w*Current")


class Uploads:
    """Follows the calls of a trace. An upload whose texture is in doubt is taken to be used."""

    def __init__(self) -> None:
        self._unit = "GL_TEXTURE0"
        self._bound: dict[tuple[str, str], int] = {}  # By unit and target.
        self._certain: dict[str, int] = {}  # By target, for the active unit.
        self._used: set[int] = set()
        self._by_texture: dict[int, list[int]] = {}
        self._of_deleted: list[int] = []

    def start_drawing(self) -> None:
        """Drawing that is kept follows, and may use what is bound."""
        self._used.update(self._bound.values())

    def follow(self, call: Call, is_kept_drawing: bool) -> None:
        """`is_kept_drawing` is also for the calls that are compiled into a list."""
        if call.name.startswith("glBindTexture"):
            target, name = call.arguments.split(", ")
            self._bound[self._unit, target] = self._certain[target] = int(name)
            if is_kept_drawing:
                self._used.add(int(name))
        elif call.name.startswith("glDeleteTextures"):
            for deleted in set(map(int, re.findall(r"\d+", call.arguments)[1:])) - self._used:
                self._of_deleted += self._by_texture.pop(deleted, [])
            self._certain.clear()
        elif HIDES_BINDING.fullmatch(call.name):
            self._certain.clear()
            if call.name.startswith("glActiveTexture"):
                self._unit = call.arguments
        elif UPLOAD.fullmatch(call.name) and not is_kept_drawing:
            if texture := self._certain.get(call.arguments.split(", ")[0]):
                self._by_texture.setdefault(texture, []).append(call.number)

    def unused(self) -> set[int]:
        """The numbers of the calls."""
        return set(self._of_deleted).union(*(self._by_texture[name] for name in self._by_texture.keys() - self._used))
