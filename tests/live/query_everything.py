"""Asks for every state variable and capability that gl.xml gives OpenGL 1.5, and prints those that are refused.

usage: query_everything.py LIBOCHRE
"""
import sys
import xml.etree.ElementTree as ET

import numpy as np
from gl_binding import REGISTRY, open_ochre


def main():
    gl = open_ochre(sys.argv[1])
    features = [each for each in ET.parse(REGISTRY).iterfind("feature[@api='gl']") if each.get("number") <= "1.5"]
    names = {enum.get("name") for feature in features for enum in feature.iterfind("require/enum")}
    asked = 0
    for enum in gl.enum_elements:
        groups = enum.get("group", "").split(",") if enum.get("name") in names else []
        name = enum.get("name").removeprefix("GL_")
        if "EnableCap" in groups:
            gl.IsEnabled(name)
        if "EnableCap" in groups or "GetPName" in groups:
            gl.GetDoublev(name, np.zeros(16))
            asked += 1
        if gl.GetError() != 0:
            print(name)
    assert asked > 200, asked


if __name__ == "__main__":
    main()
