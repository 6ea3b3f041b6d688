"""Draws seeded random scenes, and saves the pictures as one NumPy array.

usage: random_scenes.py mesa|LIBOCHRE COUNT OUTPUT
"""
import random
import sys

import numpy as np
from gl_binding import SIZE, open_mesa, open_ochre
from random_textures import enable_units, send_coordinates

SOFTPIPE_SPRITE_OFFSET = 1 / 8  # pixels, up and to the right of where the specification and llvmpipe have a sprite


class Scene:
    def __init__(self, gl, seed, sprite_offset):
        self.gl = gl
        self.sprite_offset = sprite_offset
        self.random = random.Random(seed)

    def pick(self, names):
        return self.random.choice(names.split())

    def numbers(self, count, low=0.0, high=1.0):
        return [self.random.uniform(low, high) for _ in range(count)]

    def maybe(self, capability, chance):
        on = self.random.random() < chance
        if on:
            self.gl.Enable(capability)
        return on

    def project(self, pixels_up_and_right=0.0):
        gl = self.gl
        gl.MatrixMode("PROJECTION")
        gl.LoadIdentity()
        gl.Translatef(pixels_up_and_right * 2 / SIZE, pixels_up_and_right * 2 / SIZE, 0)
        gl.Frustum(-0.6, 0.6, -0.6, 0.6, 1, 10)
        gl.MatrixMode("MODELVIEW")

    def lighting(self):
        gl = self.gl
        gl.Enable("NORMALIZE")
        self.maybe("COLOR_MATERIAL", 0.5)
        gl.LightModeli("LIGHT_MODEL_TWO_SIDE", self.random.randrange(2))
        gl.LightModeli("LIGHT_MODEL_LOCAL_VIEWER", self.random.randrange(2))
        gl.LightModeli("LIGHT_MODEL_COLOR_CONTROL", self.pick("SINGLE_COLOR SEPARATE_SPECULAR_COLOR"))
        for face in ("FRONT", "BACK"):
            gl.Materialfv(face, "AMBIENT_AND_DIFFUSE", self.numbers(4))
            gl.Materialfv(face, "SPECULAR", self.numbers(4))
            gl.Materialf(face, "SHININESS", self.random.uniform(1, 30))
        for light in ("LIGHT0", "LIGHT3"):
            gl.Enable(light)
            gl.Lightfv(light, "DIFFUSE", self.numbers(4))
            gl.Lightfv(light, "SPECULAR", self.numbers(4))
            gl.Lightfv(light, "POSITION", self.numbers(3, -3, 3) + [self.random.randrange(2)])
            gl.Lightf(light, "LINEAR_ATTENUATION", self.random.uniform(0, 0.2))

    def blending(self):
        gl = self.gl
        sources = "SRC_ALPHA ONE SRC_COLOR DST_COLOR ONE_MINUS_DST_ALPHA SRC_ALPHA_SATURATE CONSTANT_COLOR"
        destinations = "ONE_MINUS_SRC_ALPHA ONE SRC_COLOR DST_COLOR DST_ALPHA ZERO ONE_MINUS_CONSTANT_ALPHA"
        gl.BlendFuncSeparate(*map(self.pick, (sources, destinations) * 2))
        gl.BlendColor(*self.numbers(4))
        gl.BlendEquation(self.pick("FUNC_ADD FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX"))

    def points(self):
        """Mesa does not round the size of a plain point, so only sprites are attenuated; and not by their distance,
        which it takes along z."""
        gl = self.gl
        gl.PointSize(5)
        if self.maybe("POINT_SPRITE", 0.5):
            self.project(-self.sprite_offset)
            gl.PointSize(self.random.uniform(10, 50))
            gl.PointParameterfv("POINT_DISTANCE_ATTENUATION", [1 + 10 * sum(self.numbers(2, 0, 0.3)), 0, 0])
            gl.PointParameterf("POINT_SIZE_MIN", 8)
            gl.PointParameterf("POINT_SIZE_MAX", 24)
            # As a direction, a sprite's coordinates would lie on the edge of two faces.
            replace = self.random.randrange(2) and not gl.IsEnabled("TEXTURE_CUBE_MAP") & 1
            gl.TexEnvi("POINT_SPRITE", "COORD_REPLACE", replace)

    def state(self):
        gl = self.gl
        gl.ShadeModel(self.pick("SMOOTH SMOOTH FLAT"))
        self.maybe("DEPTH_TEST", 0.7)
        self.maybe("CULL_FACE", 0.2)
        if self.maybe("LIGHTING", 0.5):
            self.lighting()
        enable_units(self)
        if self.maybe("FOG", 0.3):
            gl.Fogi("FOG_MODE", self.pick("LINEAR EXP EXP2"))
            gl.Fogf("FOG_END", 8)
            gl.Fogf("FOG_DENSITY", self.random.uniform(0, 0.4))
            gl.Fogi("FOG_COORD_SRC", self.pick("FRAGMENT_DEPTH FOG_COORD"))
            gl.Fogfv("FOG_COLOR", self.numbers(4))
            # Mesa fogs the sum of the two colors before it clamps it, against EXT_separate_specular_color.
            gl.LightModeli("LIGHT_MODEL_COLOR_CONTROL", "SINGLE_COLOR")
            # It also takes the distance from the eye plane before clipping, so no vertex may lie behind the eye.
            gl.Scalef(0.69, 0.69, 0.69)
        if self.maybe("BLEND", 0.4):
            self.blending()
        if self.maybe("ALPHA_TEST", 0.15):
            gl.AlphaFunc(self.pick("LESS GEQUAL"), self.random.uniform(0.2, 0.8))
        if self.maybe("STENCIL_TEST", 0.3):
            gl.StencilFunc(self.pick("ALWAYS EQUAL NOTEQUAL LEQUAL"), self.random.randrange(2), 3)
            gl.StencilOp(*(self.pick("KEEP INCR DECR REPLACE INVERT INCR_WRAP DECR_WRAP") for _ in range(3)))
        if self.maybe("SCISSOR_TEST", 0.2):
            gl.Scissor(*(self.random.randrange(10, 90) for _ in range(4)))
        if self.maybe("CLIP_PLANE1", 0.2):
            gl.ClipPlane("CLIP_PLANE1", np.array(self.numbers(4, -1, 1)))

    def primitive(self):
        gl = self.gl
        gl.Rotatef(self.random.uniform(0, 360), *self.numbers(3, -1, 1))
        mode = self.pick("TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS POLYGON LINES POINTS")
        if mode == "POINTS":  # Mesa replaces the coordinates of other primitives too.
            self.points()
        gl.Begin(mode)
        for corner in ((-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)):
            # A square's corners share the color, as GL leaves open how it is cut into triangles.
            square = mode in ("QUADS", "POLYGON")
            if not square or corner == (-1, -1, 0):
                gl.Color4f(*self.numbers(4))
                gl.FogCoordf(self.random.uniform(0, 8))
                gl.Normal3f(*self.numbers(3, -1, 1))
            position = corner if square else self.numbers(3, -2.5, 2.5)
            send_coordinates(gl, position)
            gl.Vertex3f(*position)
        gl.End()

    def draw(self):
        gl = self.gl
        gl.ClearColor(*self.numbers(4))
        gl.Clear("COLOR_BUFFER_BIT|DEPTH_BUFFER_BIT|STENCIL_BUFFER_BIT")
        for _ in range(6):
            self.project()
            gl.LoadIdentity()
            gl.Translatef(0, 0, -3)
            gl.PushAttrib("ALL_ATTRIB_BITS")
            self.state()
            self.primitive()
            gl.PopAttrib()
        pixels = np.zeros((SIZE, SIZE, 4), np.uint8)
        gl.ReadPixels(0, 0, SIZE, SIZE, "RGBA", "UNSIGNED_BYTE", pixels)
        assert gl.GetError() == 0
        return pixels


def main():
    library, count, output = sys.argv[1:]
    gl = open_mesa() if library == "mesa" else open_ochre(library)
    gl.Disable("DITHER")
    sprite_offset = SOFTPIPE_SPRITE_OFFSET if library == "mesa" else 0
    np.save(output, [Scene(gl, seed, sprite_offset).draw() for seed in range(int(count))])


if __name__ == "__main__":
    main()
