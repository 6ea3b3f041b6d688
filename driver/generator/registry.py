"""The OpenGL commands that the driver supports, read from the Khronos registry."""
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from pathlib import Path

GL_XML = Path("/usr/share/khronos-api/gl.xml")
VERSIONS = tuple(f"GL_VERSION_1_{minor}" for minor in range(6))
EXTENSIONS = (
    "GL_ARB_depth_texture",
    "GL_ARB_multisample",
    "GL_ARB_multitexture",
    "GL_ARB_occlusion_query",
    "GL_ARB_point_parameters",
    "GL_ARB_point_sprite",
    "GL_ARB_shadow",
    "GL_ARB_texture_border_clamp",
    "GL_ARB_texture_compression",
    "GL_ARB_texture_cube_map",
    "GL_ARB_texture_env_add",
    "GL_ARB_texture_env_combine",
    "GL_ARB_texture_env_crossbar",
    "GL_ARB_texture_env_dot3",
    "GL_ARB_texture_mirrored_repeat",
    "GL_ARB_texture_non_power_of_two",
    "GL_ARB_transpose_matrix",
    "GL_ARB_vertex_buffer_object",
    "GL_ARB_window_pos",
    "GL_EXT_bgra",
    "GL_EXT_blend_color",
    "GL_EXT_blend_equation_separate",
    "GL_EXT_blend_func_separate",
    "GL_EXT_blend_minmax",
    "GL_EXT_blend_subtract",
    "GL_EXT_compiled_vertex_array",
    "GL_EXT_copy_texture",
    "GL_EXT_draw_range_elements",
    "GL_EXT_fog_coord",
    "GL_EXT_multi_draw_arrays",
    "GL_EXT_packed_pixels",
    "GL_EXT_paletted_texture",
    "GL_EXT_point_parameters",
    "GL_EXT_rescale_normal",
    "GL_EXT_secondary_color",
    "GL_EXT_separate_specular_color",
    "GL_EXT_shadow_funcs",
    "GL_EXT_shared_texture_palette",
    "GL_EXT_stencil_wrap",
    "GL_EXT_subtexture",
    "GL_EXT_texture",
    "GL_EXT_texture3D",
    "GL_EXT_texture_compression_dxt1",
    "GL_EXT_texture_compression_s3tc",
    "GL_EXT_texture_cube_map",
    "GL_EXT_texture_edge_clamp",
    "GL_EXT_texture_env_add",
    "GL_EXT_texture_env_combine",
    "GL_EXT_texture_env_dot3",
    "GL_EXT_texture_filter_anisotropic",
    "GL_EXT_texture_lod_bias",
    "GL_EXT_texture_object",
    "GL_EXT_vertex_array",
    "GL_IBM_texture_mirrored_repeat",
    "GL_NV_blend_square",
    "GL_NV_texgen_reflection",
    "GL_SGIS_generate_mipmap",
    "GL_SGIS_point_parameters",
    "GL_SGIS_texture_border_clamp",
    "GL_SGIS_texture_edge_clamp",
    "GL_SGIS_texture_lod",
)
# Programs look for this name of SGIS_texture_edge_clamp, though it was never registered.
UNREGISTERED_EXTENSIONS = ("GL_EXT_texture_edge_clamp",)
# EXT_paletted_texture defines this, but the registry files it under another extension.
UNLISTED = ("glColorSubTableEXT",)
# The registry keeps these apart from the core's commands only because their GLX protocol differs.
UNLISTED_ALIASES = {f"{name}EXT": name
                    for name in ("glAreTexturesResident", "glDeleteTextures", "glGenTextures", "glIsTexture")}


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
    name: str  # "glColor3f": the core's name, if the core has the command
    result: str  # as in C
    parameters: tuple[Parameter, ...]
    aliases: tuple[str, ...]  # all its other names in the registry: "glActiveTextureARB" for glActiveTexture
    symbols: tuple[str, ...]  # its name, and the aliases that supported extensions define: programs link with these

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


def _required(root: ET.Element, sections: tuple[str, ...]) -> set[str]:
    """The commands of these versions and extensions."""
    known = {section.attrib["name"]: section
             for section in [*root.iterfind("feature"), *root.iterfind("extensions/extension")]}
    return {command.attrib["name"] for name in sections if name not in UNREGISTERED_EXTENSIONS
            for command in known[name].iterfind("require/command")}


def supported_commands(gl_xml: Path = GL_XML) -> list[Command]:
    """Every entry point of driver/gl.hpp, sorted by name. A command and its aliases are one."""
    root = ET.parse(gl_xml).getroot()
    elements = {element.findtext("proto/name", ""): element for element in root.iterfind("commands/command")}
    families: dict[str, list[str]] = {}
    for name, element in elements.items():
        head = next((alias.attrib["name"] for alias in element.iterfind("alias")), UNLISTED_ALIASES.get(name, name))
        families.setdefault(head, []).append(name)
    core = _required(root, VERSIONS)
    required = _required(root, VERSIONS + EXTENSIONS).union(UNLISTED)
    commands = []
    for head, family in families.items():
        if wanted := required.intersection(family):
            name = head if head in core else min(wanted)
            commands.append(Command(name, _type(next(elements[name].iterfind("proto"))),
                                    tuple(_parameter(parameter) for parameter in elements[name].iterfind("param")),
                                    tuple(alias for alias in family if alias != name), tuple(sorted({name} | wanted))))
    return sorted(commands, key=lambda command: command.name)
