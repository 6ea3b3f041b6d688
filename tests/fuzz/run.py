"""Runs one fuzzer from its seeds: for a number of inputs that are the same each time, or for a time."""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tests" / "cli"), str(ROOT / "driver" / "generator")]

import seeds  # noqa: E402


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["apitrace", "text", "cmdproc", "server"])
    parser.add_argument("fuzzer")
    parser.add_argument("--registry", type=Path, default=Path("/usr/share/khronos-api/gl.xml"))
    parser.add_argument("--keep", type=Path, help="a folder for the corpus and for the inputs that fail")
    length = parser.add_mutually_exclusive_group(required=True)
    length.add_argument("--runs", type=int)
    length.add_argument("--seconds", type=int)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.keep or Path(temporary)
        corpus = folder / "corpus"
        corpus.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(getattr(seeds, args.name)(args.registry)):
            (corpus / f"seed-{number}").write_bytes(seed)
        # Leaks are still looked for, once, at the end.
        command = [args.fuzzer, corpus, "-max_len=4096", "-timeout=60", "-rss_limit_mb=4096", "-detect_leaks=0",
                   "-print_funcs=0", "-print_final_stats=1", f"-artifact_prefix={args.keep or Path.cwd()}/"]
        command += [f"-runs={args.runs}", "-seed=1"] if args.runs else [f"-max_total_time={args.seconds}"]
        if words := seeds.dictionary(args.name, args.registry):
            quoted = ('"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n' for word in words)
            (folder / "words").write_text("".join(quoted))
            command.append(f"-dict={folder / 'words'}")
        return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main())
