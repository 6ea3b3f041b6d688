"""Volumes and compressed images in traces, and what a run says of evicted textures."""
import struct

from apitrace_writer import Writer, pointer
from harness import BLUE, GREEN, RED, WINDOW, OchreTest

TEXTURE_2D, TEXTURE_3D, MIN_FILTER, NEAREST, RGBA, UNSIGNED_BYTE, DXT1 = (
    0xDE1, 0x806F, 0x2801, 0x2600, 0x1908, 0x1401, 0x83F0)
VOLUME = "glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, {%s})\n"
# Five textures of 256 KiB, drawn in turn, of which three fit in 1 MiB.
CROWDED = WINDOW + """
glEnable(GL_TEXTURE_2D)
repeat 5 as i {
    glBindTexture(GL_TEXTURE_2D, 1 + i)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, {50 * i, 255, 0})
}
repeat 2 {
    repeat 5 as i { glBindTexture(GL_TEXTURE_2D, 1 + i); glRectf(0.4 * i - 1, -1, 1, 1) }
    ochreSwap()
}
"""


class Textures(OchreTest):
    def test_a_recording_has_volumes_and_blocks(self):
        trace = Writer()
        trace.call("glXMakeCurrent", pointer(1), 7, pointer(2), result=True)
        trace.call("glViewport", 0, 0, 4, 4)
        trace.call("glCompressedTexImage2DARB", TEXTURE_2D, 0, DXT1, 4, 4, 0, 8, struct.pack("<2I", 0x001F, 0))
        trace.call("glTexImage3DEXT", TEXTURE_3D, 0, RGBA, 1, 1, 1, 0, RGBA, UNSIGNED_BYTE, b"\xff\0\0\xff")
        trace.call("glGetCompressedTexImageARB", TEXTURE_2D, 0, pointer(3))
        trace.call("glGetTexImage", TEXTURE_3D, 0, RGBA, UNSIGNED_BYTE, pointer(3))
        for target in (TEXTURE_2D, TEXTURE_3D):
            trace.call("glTexParameteri", target, MIN_FILTER, NEAREST)
            trace.call("glEnable", target)
            trace.call("glRecti", -1, -1, 1, 1)
            trace.call("glXSwapBuffers", pointer(1), 7)
        self.play(trace.file())
        self.assertEqual((self.colors(0), self.colors(1)), ({BLUE}, {RED}))
        self.assertEqual((self.stats()["unsupported_calls"], self.stats()["gl_errors"]), ({}, {}))

    def test_a_volumes_data_must_reach_past_its_skipped_images(self):
        start = WINDOW + "glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1); glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 2)\n"
        self.refuses(start + VOLUME % "repeat 19 {0}", "has 19 numbers, but the call reads 20")
        self.play(start + VOLUME % "repeat 16 {0} 0, 255, 0, 0" + "glEnable(GL_TEXTURE_3D); glTexCoord3f(0, 0, 0.75)\n"
                  "glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_NEAREST); glRecti(-1, -1, 1, 1)")
        self.assertEqual(self.colors(), {GREEN})
        self.refuses(WINDOW + "glPixelStorei(GL_UNPACK_SKIP_IMAGES, 0x7FFFFFFF)\n"
                     "glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 30)\n"
                     "glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 1 << 30)\n" + VOLUME % "repeat 8 {0}", "but the call reads")

    def test_blocks_must_be_as_long_as_their_size_says(self):
        for call in ("glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, {1, 2})",
                     "glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, 8, {1, 2})"):
            self.refuses(WINDOW + call, "'data' has 2 numbers, but the call reads 8")

    def test_eviction_costs_cycles_and_no_pixel_and_is_reported(self):
        self.assertNotIn("evicted", self.play(CROWDED).stdout)
        roomy, frames = self.stats(), self.frames()
        self.assertEqual(roomy["texture_paging"], {"evictions": 0, "evicted_bytes": 0, "reloaded_bytes": 0})
        self.assertEqual(len(self.colors(1)), 5)
        summary = self.play(CROWDED, "--set", "memory.size_mib=1", "--check").stdout
        self.assertTrue(self.frames() == frames, "the frames differ")
        # Two leave while the five are made, and each of the ten draws misses.
        self.assertEqual(self.stats()["texture_paging"],
                         {"evictions": 12, "evicted_bytes": 12 << 18, "reloaded_bytes": 10 << 18})
        self.assertRegex(summary, r"evicted +12 textures \(3,145,728 bytes\), and uploaded 2,621,440 bytes again")
        # A word takes 1.5 cycles on the host bus.
        self.assertGreater(self.stats()["frames"][1]["cycles"], roomy["frames"][1]["cycles"] + 5 * 65536 * 1.5)
