"""Random state of one texture unit, for random_scenes.py."""
import numpy as np

UNITS = 4
SIDES = {"TEXTURE_1D": 1, "TEXTURE_2D": 2, "TEXTURE_3D": 3, "TEXTURE_CUBE_MAP": 2}
FACES = [f"TEXTURE_CUBE_MAP_{sign}_{axis}" for axis in "XYZ" for sign in ("POSITIVE", "NEGATIVE")]
S3TC = {"COMPRESSED_RGB_S3TC_DXT1_EXT": 8, "COMPRESSED_RGBA_S3TC_DXT1_EXT": 8,
        "COMPRESSED_RGBA_S3TC_DXT3_EXT": 16, "COMPRESSED_RGBA_S3TC_DXT5_EXT": 16}


def halved(texels):
    """The mean of each two neighbors along every axis but the last, which is that of the channels."""
    for axis in range(texels.ndim - 1):
        texels = (texels.take(range(0, texels.shape[axis], 2), axis) +
                  texels.take(range(1, texels.shape[axis], 2), axis)) / 2
    return texels


class Unit:
    def __init__(self, scene):
        self.scene, self.gl, self.random, self.pick = scene, scene.gl, scene.random, scene.pick
        self.target = self.pick("TEXTURE_1D TEXTURE_2D TEXTURE_2D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP")
        self.cube = self.target == "TEXTURE_CUBE_MAP"
        self.images = FACES if self.cube else [self.target]

    def set(self, name, value):
        (self.gl.TexParameterf if isinstance(value, float) else self.gl.TexParameteri)(self.target, name, value)

    def texels(self, sides, channels):
        return np.array(self.scene.numbers(int(np.prod(sides)) * channels), np.float32).reshape(*sides, channels)

    def load(self, image, level, internal, source, texels):
        define = getattr(self.gl, f"TexImage{texels.ndim - 1}D")
        define(image, level, internal, *texels.shape[-2::-1], 0, source, "FLOAT", np.ascontiguousarray(texels))

    def sides(self):
        sides = [self.random.choice((3, 4, 5, 8)) for _ in range(SIDES[self.target])]
        return [sides[0]] * 2 if self.cube else sides

    def filter(self, names="NEAREST LINEAR"):
        name = self.pick(names)
        self.set("TEXTURE_MIN_FILTER", name)
        self.set("TEXTURE_MAG_FILTER", name)

    def colors(self):
        base, sides = self.pick("RGBA RGB LUMINANCE LUMINANCE_ALPHA INTENSITY ALPHA"), self.sides()
        for image in self.images:
            self.load(image, 0, base, "RGBA", self.texels(sides, 4))
        self.filter()
        return base

    def mipmaps(self):
        """Each level is the mean of the one before, so that the freedom in the level of detail changes little."""
        base, generated = self.pick("RGBA RGB LUMINANCE_ALPHA"), self.random.randrange(2)
        self.set("GENERATE_MIPMAP", generated)
        for image in self.images:
            texels = self.texels([4] * SIDES[self.target], 4)
            for axis in range(SIDES[self.target]):
                texels = texels.repeat(2, axis)
            self.load(image, 0, base, "RGBA", texels)
            for level in range(1, 1 if generated else 4):
                texels = halved(texels)
                self.load(image, level, base, "RGBA", texels)
        self.set("TEXTURE_MIN_FILTER", "LINEAR_MIPMAP_LINEAR")
        self.set("TEXTURE_MAG_FILTER", "LINEAR")
        if self.random.random() < 0.3:
            self.set("TEXTURE_LOD_BIAS", self.random.uniform(-2, 0))
            self.gl.TexEnvf("TEXTURE_FILTER_CONTROL", "TEXTURE_LOD_BIAS", self.random.uniform(0, 2))
        if self.random.random() < 0.3:
            self.set("TEXTURE_MIN_LOD", self.random.uniform(1, 3))
        if self.cube:  # softpipe takes the level from a direction's change, whatever its length.
            level = self.random.uniform(0, 3)
            self.set("TEXTURE_MIN_LOD", level)
            self.set("TEXTURE_MAX_LOD", level)
        return base

    def blocks(self):
        name, (height, width) = self.random.choice(list(S3TC)), self.sides()
        for image in self.images:
            data = np.frombuffer(self.random.randbytes(-(-width // 4) * -(-height // 4) * S3TC[name]), np.uint8)
            self.gl.CompressedTexImage2D(image, 0, name, width, height, 0, len(data), data)
        self.filter()
        return "RGBA"

    def depths(self):
        self.load(self.target, 0, self.pick("DEPTH_COMPONENT16 DEPTH_COMPONENT24"), "DEPTH_COMPONENT",
                  self.texels(self.sides(), 1))
        base = self.pick("LUMINANCE INTENSITY ALPHA")
        self.set("DEPTH_TEXTURE_MODE", base)
        # In one dimension Mesa compares t, and not r.
        mode = self.pick("NONE COMPARE_R_TO_TEXTURE COMPARE_R_TO_TEXTURE") if self.target == "TEXTURE_2D" else "NONE"
        self.set("TEXTURE_COMPARE_MODE", mode)
        self.set("TEXTURE_COMPARE_FUNC", self.pick("LEQUAL GEQUAL LESS GREATER"))
        self.filter("NEAREST LINEAR" if mode == "NONE" else "NEAREST")  # softpipe compares after it has filtered.
        return base

    def combine(self, units):
        env = self.gl.TexEnvi
        sources = "TEXTURE TEXTURE PREVIOUS PREVIOUS CONSTANT PRIMARY_COLOR" + "".join(f" TEXTURE{i}" for i in units)
        functions = "REPLACE MODULATE ADD ADD_SIGNED INTERPOLATE SUBTRACT"
        operands = "SRC_ALPHA ONE_MINUS_SRC_ALPHA"
        for part, more_functions, more_operands in (
                ("RGB", " DOT3_RGB DOT3_RGBA", " SRC_COLOR ONE_MINUS_SRC_COLOR" * 2), ("ALPHA", "", "")):
            function = self.pick(functions + more_functions)
            env("TEXTURE_ENV", f"COMBINE_{part}", function)
            # Larger gains would turn the rounding of 8-bit arguments into differences.
            env("TEXTURE_ENV", f"{part}_SCALE", self.random.choice((1, 2)) if function == "MODULATE" else 1)
            for argument in range(3):
                env("TEXTURE_ENV", f"SOURCE{argument}_{part}", self.pick(sources))
                env("TEXTURE_ENV", f"OPERAND{argument}_{part}", self.pick(operands + more_operands))

    def enable(self, units):
        """Sets up a new texture on the active unit. `units` are the numbers of all that are enabled."""
        gl = self.gl
        name = np.zeros(1, np.uint32)
        gl.GenTextures(1, name)
        gl.BindTexture(self.target, int(name[0]))
        gl.Enable(self.target)
        kinds = [self.colors, self.mipmaps]
        kinds += [self.blocks] * (SIDES[self.target] == 2) + [self.depths] * (SIDES[self.target] < 3 and not self.cube)
        base = self.random.choice(kinds)()
        for wrap in "STR":
            self.set(f"TEXTURE_WRAP_{wrap}", self.pick("REPEAT CLAMP CLAMP_TO_EDGE MIRRORED_REPEAT CLAMP_TO_BORDER"))
        gl.TexParameterfv(self.target, "TEXTURE_BORDER_COLOR", self.scene.numbers(4))
        mode = self.pick("MODULATE REPLACE BLEND ADD COMBINE COMBINE COMBINE" + (" DECAL" if "RGB" in base else ""))
        gl.TexEnvi("TEXTURE_ENV", "TEXTURE_ENV_MODE", mode)
        gl.TexEnvfv("TEXTURE_ENV", "TEXTURE_ENV_COLOR", self.scene.numbers(4))
        if mode == "COMBINE":
            self.combine(units)
        for coordinate in "STR":
            if self.scene.maybe(f"TEXTURE_GEN_{coordinate}", 0.2):
                gl.TexGeni(coordinate, "TEXTURE_GEN_MODE", self.pick("OBJECT_LINEAR EYE_LINEAR NORMAL_MAP"))


def enable_units(scene):
    units = [unit for unit in range(UNITS) if scene.random.random() < (0.2 if unit else 0.5)]
    for unit in units:
        scene.gl.ActiveTexture(f"TEXTURE{unit}")
        Unit(scene).enable(units)
    scene.gl.ActiveTexture("TEXTURE0")


def send_coordinates(gl, position):
    """Each unit gets another linear function of the position, so it does not matter how a polygon is cut."""
    for unit in range(UNITS):
        s, t, r = np.roll(position, -unit) / (2 + unit / 2)
        gl.MultiTexCoord3f(f"TEXTURE{unit}", s + 0.03, t + 0.07, r + 0.41)
