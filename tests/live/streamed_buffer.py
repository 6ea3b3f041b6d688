"""Draws a red, a green and a blue frame from one buffer in host memory, which it rewrites between them.

usage: streamed_buffer.py LIBOCHRE
"""
import sys

import numpy as np
from gl_binding import open_ochre


def main():
    gl = open_ochre(sys.argv[1])
    gl.BindBuffer("ARRAY_BUFFER", 1)
    gl.BufferData("ARRAY_BUFFER", 3 * 6 * 4, None, "STREAM_DRAW")
    gl.InterleavedArrays("C3F_V3F", 0, None)
    for color in np.eye(3):
        vertices = np.array([[*color, x, y, 0] for x, y in ((-1, -1), (3, -1), (-1, 3))], np.float32)
        gl.BufferSubData("ARRAY_BUFFER", 0, vertices.nbytes, vertices)
        gl.DrawElements("TRIANGLES", 3, "UNSIGNED_BYTE", np.arange(3, dtype=np.uint8))
        gl.swap()
        gl.Finish()


if __name__ == "__main__":
    main()
