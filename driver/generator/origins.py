"""Makes the table that tells which version or extension defines each function of OpenGL, GLX and WGL."""
import argparse
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

from registry import GL_XML, VERSIONS

API_NAMES = {"gl": "OpenGL", "glx": "GLX", "wgl": "WGL", "gles1": "OpenGL ES", "gles2": "OpenGL ES"}


def sections(registry: Path) -> Iterator[tuple[str, ET.Element]]:
    """Versions, oldest first, then extensions, and last the versions of OpenGL ES."""
    root = ET.parse(registry).getroot()
    versions = [(f"{API_NAMES[feature.attrib['api']]} {feature.attrib['number']}", feature)
                for feature in root.iterfind("feature") if feature.attrib["api"] in API_NAMES]
    yield from (version for version in versions if " ES " not in version[0])
    yield from ((extension.attrib["name"], extension) for extension in root.iterfind("extensions/extension"))
    yield from (version for version in versions if " ES " in version[0])


def table(gl_xml: Path) -> Iterator[str]:
    major, minor = VERSIONS[-1].split("_")[-2:]
    yield f"constexpr Version kNewestVersion{{{major}, {minor}}};"
    yield "constexpr Origin kOrigins[] = {"
    listed: set[str] = set()
    for registry in (gl_xml, gl_xml.with_name("glx.xml"), gl_xml.with_name("wgl.xml")):
        for name, section in sections(registry):
            if functions := {command.attrib["name"] for command in section.iterfind("require/command")} - listed:
                listed |= functions
                yield f'    {{"{name}", " {" ".join(sorted(functions))} "}},'
    yield "};"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--registry", type=Path, default=GL_XML, help="gl.xml, with glx.xml and wgl.xml beside it")
    args = parser.parse_args()
    args.output.parent.mkdir(parents=True, exist_ok=True)
    lines = ["// Generated from the Khronos registry. Do not edit.", *table(args.registry)]
    args.output.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
