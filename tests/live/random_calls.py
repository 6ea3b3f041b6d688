"""Calls every entry point at random, with good, bad and wild arguments, in four kinds of context.

usage: random_calls.py LIBOCHRE SEED CALLS
Counts stay small and pointers point to plenty, as GL cannot check those.
"""
import random
import sys

import numpy as np
from gl_binding import open_ochre

SMALL = [-1, 0, 0, 0, 1, 1, 2, 2, 3, 4, 8, 16, 18]
HUGE = [-2**31, 2**31 - 1, 4096, 65536]
NUMBERS = [0, 0, 1, 1, -1, 0.5, -0.25, 0.9, 2, 30, 1e30, -1e30, 1e-40, float("inf"), float("nan")]
NEEDS_SMALL = ("glPixelStore", "glEvalMesh", "glArrayElement", "glDrawArrays")


class Caller:
    def __init__(self, gl, seed):
        self.gl = gl
        self.random = random.Random(seed)
        self.groups = {}
        for enum in gl.enum_elements:
            if (value := int(enum.get("value"), 0)) < 0x8920:
                for group in enum.get("group", "").split(",") + [None]:
                    self.groups.setdefault(group, []).append(value)
        generator = np.random.default_rng(seed)
        self.inputs = {"GLdouble": generator.choice(NUMBERS, 1 << 16),
                       "void": generator.integers(0, 256, 1 << 20, "u1"),
                       "GLfloat": generator.choice(NUMBERS, 1 << 16).astype("f4")}
        self.small = generator.choice(SMALL[1:], 1 << 8).astype("i4")
        self.zeros = np.zeros(1 << 20, "u1")
        self.output = np.zeros(1 << 20, "u1")

    def argument(self, command, parameter):
        pick = self.random.choice
        if parameter.is_pointer:
            if parameter.is_output or parameter.name == "indices":
                return self.output if parameter.is_output else self.zeros
            if parameter.name in ("first", "count"):
                return self.small[self.random.randrange(100):]
            return self.inputs.get(parameter.element, self.inputs["void"])[8 * self.random.randrange(100):]
        if parameter.element == "GLbitfield":
            return self.random.getrandbits(20) & pick([0x4700, 0xFFFFF])
        if parameter.element in ("GLfloat", "GLdouble") and not command.name.startswith(NEEDS_SMALL):
            return pick(NUMBERS)
        if parameter.element == "GLenum" or parameter.name == "internalformat":
            return pick(self.groups.get(parameter.group, self.groups[None]))
        if parameter.name == "param" and command.name.startswith(("glTex", "glFog")):
            return pick(pick([SMALL, self.groups["TextureMinFilter"], self.groups["TextureWrapMode"]]))
        bounded = command.name.startswith(NEEDS_SMALL) or any(other.is_pointer for other in command.parameters)
        return pick(SMALL if bounded else SMALL + HUGE)

    def call(self):
        """Tries a command until it is accepted, so that rare valid combinations are reached as well as errors."""
        gl = self.gl
        command = self.random.choice(gl.commands)
        for _ in range(30):
            getattr(gl, command.function)(*(self.argument(command, parameter) for parameter in command.parameters))
            if self.random.random() < 0.05:
                gl.End()
                gl.EndList()
                gl.RenderMode("RENDER")
            if gl.GetError() == 0:
                return


def main():
    library, seed, calls = sys.argv[1:]
    for kind in range(4):
        gl = open_ochre(library, kind, 3 - kind if kind < 3 else 3)
        caller = Caller(gl, 4 * int(seed) + kind)
        for number in range(int(calls) // 4):
            if number % 200 == 0:
                gl.End()
                gl.LoadIdentity()
                gl.RasterPos2f(0, 0)
            caller.call()
        gl.End()
        gl.Finish()


if __name__ == "__main__":
    main()
