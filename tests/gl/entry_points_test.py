"""Holds the driver and its tests to gl.xml."""
import ctypes
import os
import re
import subprocess
import unittest
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor

from registry import supported_commands


def version_1_5_commands() -> set[str]:
    """Read here, and not by the driver's generator, which is under test."""
    features = ET.parse(os.environ["OCHRE_GL_XML"]).getroot().iterfind("feature[@api='gl']")
    return {command.attrib["name"] for feature in features if feature.attrib["number"] <= "1.5"
            for command in feature.iterfind("require/command")}


def run_gl_tests(*arguments: str) -> str:
    environment = dict(os.environ, OCHRE_TEST_REACHED="1", OCHRE_TEST_FUNCTIONAL="1")
    run = subprocess.run([os.environ["OCHRE_GL_TEST"], *arguments], env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


class EntryPoints(unittest.TestCase):
    def test_every_one_of_gl_1_5_exists(self) -> None:
        names = version_1_5_commands()
        self.assertEqual(len(names), 336 + 4 + 46 + 47 + 19)  # 1.0 and 1.1, then each version
        library = ctypes.CDLL(os.environ["OCHRE_LIBRARY"])
        library.ochre_get_proc_address.restype = ctypes.c_void_p
        self.assertEqual([name for name in names if not hasattr(library, name)], [])
        self.assertEqual([name for name in names if not library.ochre_get_proc_address(name.encode())], [])
        self.assertIsNone(library.ochre_get_proc_address(b"glUseProgram"))

    def test_every_one_is_reached_by_a_test_that_passes_in_functional_mode(self) -> None:
        cases = []
        for suite, members in re.findall(r"^([\w/]+\.)\n((?:  .*\n)+)", run_gl_tests("--gtest_list_tests"), re.M):
            cases += [f"--gtest_filter={suite}{line.split()[0]}" for line in members.splitlines()]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            reached = set(re.findall(r"^reached (\w+)$", "".join(pool.map(run_gl_tests, cases)), re.M))
        wanted = version_1_5_commands() | {command.name for command in supported_commands()}
        self.assertEqual(sorted(wanted - reached), [])


if __name__ == "__main__":
    unittest.main()
