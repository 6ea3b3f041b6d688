"""Stands in for sbatch, squeue, scancel and scontrol at a site with several clusters: slurm_stand_in.py COMMAND ARG...

A task is a file in $SITE that holds its state. It waits for one look at the queue, with the reason $REASON, and runs
at the next; with $STUCK it never does.
"""
import argparse
import os
import subprocess
import sys
from pathlib import Path

SITE = Path(os.environ["SITE"])
parser = argparse.ArgumentParser()
parser.add_argument("command")
parser.add_argument("-M", "--clusters", default=os.environ.get("SLURM_CLUSTERS"))
parser.add_argument("--array", nargs="?")
parser.add_argument("--partition", default="main")
parser.add_argument("--format")
options, others = parser.parse_known_args()
clusters = (options.clusters or "home").replace("all", "home,far").split(",")


def tasks():
    return [task for cluster in clusters for task in sorted(SITE.glob(f"{cluster}/*_*"))]


def sbatch():
    named = options.clusters or os.environ.get("SBATCH_CLUSTERS")
    cluster = SITE / (named or "home").replace("all", "far").split(",")[-1]
    cluster.mkdir(exist_ok=True)
    job = len(list(cluster.glob("*.sh"))) + 1
    (cluster / f"{job}.sh").write_text(Path(others[-1]).read_text())
    (SITE / "partition").write_text(options.partition)
    for task in range(int(options.array.split("-")[1]) + 1):
        (cluster / f"{job}_{task}").write_text("NEW")
    print(f"{job};{cluster.name}" if named else job, flush=True)
    print("sbatch: warning: 2 days of quota are left", file=sys.stderr)


def squeue():
    if options.clusters:
        print(f"CLUSTER: {clusters[0]}")
    for task in [] if "SQUEUE_PARTITION" in os.environ else tasks():
        state = task.read_text()
        if state == "NEW":
            state = "PENDING"
        elif state == "PENDING" and "STUCK" not in os.environ:
            job, index = task.name.split("_")
            subprocess.run(["sh", task.with_name(f"{job}.sh")], env=os.environ | {"SLURM_ARRAY_TASK_ID": index})
            state = "COMPLETED"
        task.write_text(state)
        reason = os.environ.get("REASON", "Priority") if state == "PENDING" else "None"
        print(options.format.replace("%i", task.name).replace("%T", state).replace("%r", reason)
              .replace("%P", (SITE / "partition").read_text()))


def scancel():
    named = [word for word in others if not word.startswith("-")]
    for task in [] if "SCANCEL_PARTITION" in os.environ else tasks():
        if task.name in named or not named:
            task.write_text("CANCELLED")


def scontrol():
    if len(clusters) > 1:
        sys.exit("scontrol: only one cluster can be used at a time")
    print("MaxArraySize = 20")


globals()[options.command]()
