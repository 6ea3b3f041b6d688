"""The OpenGL commands that the driver supports, read from the Khronos registry."""
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from pathlib import Path

GL_XML = Path("/usr/share/khronos-api/gl.xml")
VERSIONS = ("GL_VERSION_1_0", "GL_VERSION_1_1")
EXTENSIONS = (
    "GL_ARB_multitexture",
    "GL_ARB_texture_env_add",
    "GL_EXT_bgra",
    "GL_EXT_draw_range_elements",
    "GL_EXT_packed_pixels",
    "GL_EXT_paletted_texture",
    "GL_EXT_rescale_normal",
    "GL_EXT_secondary_color",
    "GL_EXT_separate_specular_color",
    "GL_EXT_shared_texture_palette",
    "GL_EXT_texture_env_add",
    "GL_SGIS_texture_edge_clamp",
    "GL_SGIS_texture_lod",
)
# EXT_paletted_texture defines this command, but the registry files it under EXT_color_subtable only.
UNLISTED = ("glColorSubTableEXT",)


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str  # as in C: "const GLfloat *"
    element: str  # without const and pointers: "GLfloat", "void"
    length: str | None  # the registry's len: "3", "n", "COMPSIZE(pname)"
    group: str | None  # the registry's group of enums

    @property
    def is_pointer(self) -> bool:
        return "*" in self.type

    @property
    def is_output(self) -> bool:
        return self.is_pointer and not self.type.startswith("const")


@dataclass(frozen=True)
class Command:
    name: str  # "glColor3f"
    result: str  # as in C
    parameters: tuple[Parameter, ...]
    aliases: tuple[str, ...]  # other names of the same command: "glActiveTexture" for glActiveTextureARB
    origin: str  # the version or extension that brings it

    @property
    def function(self) -> str:
        """Its name in namespace ochre::gl."""
        return self.name.removeprefix("gl")

    @property
    def signature(self) -> str:
        return ", ".join(f"{parameter.type} {parameter.name}" for parameter in self.parameters)


def _name(declaration: ET.Element) -> str:
    return declaration.findtext("name", "")


def _type(declaration: ET.Element) -> str:
    return "".join(declaration.itertext()).removesuffix(_name(declaration)).strip()


def _parameter(element: ET.Element) -> Parameter:
    return Parameter(_name(element), _type(element), element.findtext("ptype", "void"), element.get("len"),
                     element.get("group"))


def _origins(root: ET.Element) -> dict[str, str]:
    origins = {name: "GL_EXT_paletted_texture" for name in UNLISTED}
    for section in [*root.iterfind("feature"), *root.iterfind("extensions/extension")]:
        if section.attrib["name"] in VERSIONS + EXTENSIONS:
            for command in section.iterfind("require/command"):
                origins.setdefault(command.attrib["name"], section.attrib["name"])
    return origins


def supported_commands(gl_xml: Path = GL_XML) -> list[Command]:
    """Every entry point of driver/gl.hpp, sorted by name."""
    root = ET.parse(gl_xml).getroot()
    elements = {element.findtext("proto/name", ""): element for element in root.iterfind("commands/command")}
    canonical = {name: next((alias.attrib["name"] for alias in element.iterfind("alias")), name)
                 for name, element in elements.items()}
    families: dict[str, list[str]] = {}
    for name, head in canonical.items():
        families.setdefault(head, []).append(name)
    commands = []
    for name, origin in sorted(_origins(root).items()):
        element = elements[name]
        commands.append(Command(name, _type(next(element.iterfind("proto"))),
                                tuple(_parameter(parameter) for parameter in element.iterfind("param")),
                                tuple(alias for alias in families[canonical[name]] if alias != name), origin))
    return commands
