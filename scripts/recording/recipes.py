"""Reads recipes.toml, whose head describes the keys."""
import dataclasses
import shlex
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .tools import Error


@dataclass(frozen=True)
class Recipe:
    name: str
    group: str
    command: str
    api: str
    step_ms: int
    frames: int
    extensions: str
    max_texture_size: int
    skip: int = 0
    input: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    hidden_functions: str = ""
    far_lights: bool = False
    heavy: bool = False

    def arguments(self) -> list[str]:
        return shlex.split(self.command.replace("{name}", self.name))


def checked(name: str, group: str, keys: dict[str, Any]) -> Recipe:
    fields = {each.name: each for each in dataclasses.fields(Recipe) if each.name not in ("name", "group")}
    for key, value in keys.items():
        if key not in fields:
            raise Error(f"{group}.{name}: there is no key '{key}'; the keys are {', '.join(fields)}")
        kind = getattr(fields[key].type, "__origin__", fields[key].type)
        if not isinstance(value, kind):
            raise Error(f"{group}.{name}: {key} is {value!r}, which is no {kind.__name__}")
    for key, each in fields.items():
        if key not in keys and each.default is each.default_factory is dataclasses.MISSING:
            raise Error(f"{group}.{name}: the key '{key}' is missing")
    recipe = Recipe(name, group, **keys)
    if recipe.api not in ("glx", "egl"):
        raise Error(f"{group}.{name}: api is '{recipe.api}', and not glx or egl")
    if not recipe.arguments():
        raise Error(f"{group}.{name}: the command is empty")
    if recipe.frames < 1 or recipe.skip < 0:
        raise Error(f"{group}.{name}: frames must be at least 1, and skip at least 0")
    if not all(swap.isdecimal() for swap in recipe.input):
        raise Error(f"{group}.{name}: the keys of input must be the numbers of swaps")
    return recipe


def read_recipes(path: Path) -> list[Recipe]:
    try:
        groups = tomllib.loads(path.read_text(encoding="utf-8"))
        defaults = groups.pop("defaults", {})
        recipes = []
        for group, members in groups.items():
            if not isinstance(members, dict) or not all(isinstance(keys, dict) for keys in members.values()):
                raise Error(f"'{group}' must be a table of programs, as in [{group}.NAME]")
            common = defaults | members.pop("defaults", {})
            recipes += [checked(name, group, common | keys) for name, keys in members.items()]
        return recipes
    except OSError as error:
        raise Error(f"{path}: {error.strerror}") from error
    except (ValueError, Error) as error:
        raise Error(f"{path}: {error}") from error


def chosen(recipes: list[Recipe], names: list[str]) -> list[Recipe]:
    """The recipes with these names or in these groups; all, if there are no names."""
    known = list(dict.fromkeys([recipe.group for recipe in recipes] + [recipe.name for recipe in recipes]))
    for name in names:
        if name not in known:
            raise Error(f"there is no workload '{name}'; the choices are {', '.join(known)}")
    return [recipe for recipe in recipes if not names or recipe.name in names or recipe.group in names]
