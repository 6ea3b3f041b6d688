"""OpenGL for Python tests, on libochre (under `ochre exec`) or on OSMesa."""
import ctypes
import os
import xml.etree.ElementTree as ET

import numpy as np
from registry import GL_XML, supported_commands

SIZE = 128
REGISTRY = os.environ.get("OCHRE_GL_XML", GL_XML)
C_TYPES = {"GLfloat": ctypes.c_float, "GLdouble": ctypes.c_double, "GLintptr": ctypes.c_ssize_t,
           "GLsizeiptr": ctypes.c_ssize_t}


class Gl:
    """gl.Color4f(...) calls a command, and a string stands for an enum without its prefix."""

    def __init__(self, get_proc_address):
        self.enum_elements = list(ET.parse(REGISTRY).iterfind("enums/enum"))
        self.enums = {enum.get("name"): int(enum.get("value"), 0) for enum in self.enum_elements}
        self.commands = supported_commands(REGISTRY)
        get_proc_address.restype = ctypes.c_void_p
        for command in self.commands:
            types = [ctypes.c_void_p if parameter.is_pointer else C_TYPES.get(parameter.element, ctypes.c_int)
                     for parameter in command.parameters]
            address = get_proc_address(command.name.encode())
            if address:
                setattr(self, command.function, self.converting(ctypes.CFUNCTYPE(ctypes.c_int, *types)(address)))

    def converting(self, function):
        def convert(value):
            if isinstance(value, str):
                return sum(self.enums["GL_" + name] for name in value.split("|"))
            if isinstance(value, list):
                value = np.array(value, np.float32)
            return value.ctypes.data_as(ctypes.c_void_p) if isinstance(value, np.ndarray) else value

        return lambda *arguments: function(*map(convert, arguments))


def open_ochre(path, color=0, depth=3):
    library = ctypes.CDLL(path)
    library.ochre_create_context.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.ochre_create_context(SIZE, SIZE, color, depth, None))
    assert context and library.ochre_make_current(context) == 0
    gl = Gl(library.ochre_get_proc_address)
    gl.swap = lambda: library.ochre_swap_buffers(context)
    return gl


def open_mesa():
    library = ctypes.CDLL("libOSMesa.so.8")
    gl = Gl(library.OSMesaGetProcAddress)
    gl.buffer = ctypes.create_string_buffer(4 * SIZE * SIZE)
    library.OSMesaCreateContextExt.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.OSMesaCreateContextExt(gl.enums["GL_RGBA"], 24, 8, 0, None))
    assert library.OSMesaMakeCurrent(context, gl.buffer, gl.enums["GL_UNSIGNED_BYTE"], SIZE, SIZE)
    return gl
