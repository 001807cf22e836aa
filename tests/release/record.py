"""record.py RELEASE SOURCE: writes that release's folder, from a built checkout of its commit."""

from __future__ import annotations

import csv
import gzip
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import interface
from jobs import RECORDS, RESUMED_INPUTS, RESUMED_JOBS, choice_jobs

FULL_DISK_BYTES = 9_000_000


def record_choices(horner: Path, release: str, folder: Path) -> None:
    choices = {}
    for name, files, options in choice_jobs(release):
        for file, text in files.items():
            (folder / file).write_text(text)
        words = [horner, "solve", "rows.csv", "--backend", "cpu", *options]
        run = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
        rows = csv.DictReader(run.stdout.splitlines())
        choices[name] = [[row["status"], row["x"], row["error"]] for row in rows]
        assert choices[name], f"{name}: {run.stderr}"
    packed = gzip.compress(json.dumps(choices).encode(), mtime=0)
    (RECORDS / release / "choices.json.gz").write_bytes(packed)


def record_checkpoint(horner: Path, release: str, name: str, folder: Path) -> None:
    for file, text in RESUMED_INPUTS.items():
        (folder / file).write_text(text)
    subprocess.run(
        [horner, *RESUMED_JOBS[release][name].split(), "-o", "out.npy", "--resume"],
        cwd=folder,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (FULL_DISK_BYTES,) * 2),
    )
    checkpoint = (folder / "out.npy.checkpoint").read_bytes()
    (RECORDS / release / f"{name}.checkpoint").write_bytes(checkpoint)
    partial = gzip.compress((folder / "out.npy.partial").read_bytes(), mtime=0)
    (RECORDS / release / f"{name}.partial.gz").write_bytes(partial)


def record(release: str, source: Path) -> None:
    horner = source / "build/horner"
    (RECORDS / release).mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        record_choices(horner, release, Path(scratch))
    for job in RESUMED_JOBS[release]:
        with tempfile.TemporaryDirectory() as scratch:
            record_checkpoint(horner, release, job, Path(scratch))
    if release != "1.0":
        lines = interface.of_library(source / "include") + interface.of_command(horner)
        lines += interface.of_package(source / "build/python")
        (RECORDS / release / "interface.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    record(sys.argv[1], Path(sys.argv[2]).resolve())
