"""Seeded random scenes agree with Mesa's. OCHRE_SCENES sets how many there are."""
import os
import subprocess
import sys

import numpy as np
from live_harness import HERE, LIB, LiveTest

LEVELS = 4  # of 255, in any of the four channels
WORST_SCENE = 0.02  # share of the pixels that may differ by more
ALL_SCENES = 0.003


class Mesa(LiveTest):
    def test_random_scenes(self):
        count = os.environ.get("OCHRE_SCENES", "100")
        draw = [sys.executable, "-B", HERE / "random_scenes.py"]
        self.ochre("exec", "--mode", "functional", "--", *draw, LIB / "libochre.so.0", count, "ochre.npy")
        subprocess.run([*draw, "mesa", count, "mesa.npy"], cwd=self.folder, check=True,
                       env=dict(os.environ, GALLIUM_DRIVER="softpipe"))
        ours, theirs = (np.load(self.folder / name).astype(np.int16) for name in ("ochre.npy", "mesa.npy"))
        drawn = (theirs != theirs[:, :1, :1]).any(3).mean()
        off = (np.abs(ours - theirs).max(3) > LEVELS).mean((1, 2))
        print(f"{count} scenes, {drawn:.0%} of pixels drawn; off: {off.mean():.3%}, at worst {off.max():.2%}")
        self.assertGreater(drawn, 0.3)
        self.assertEqual(list(np.flatnonzero(off > WORST_SCENE)), [], "seeds")
        self.assertLess(off.mean(), ALL_SCENES)
