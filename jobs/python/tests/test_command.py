"""The ``hitwalk`` command."""

import csv
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hitwalk


def run(*arguments: object, **environment: str) -> subprocess.CompletedProcess[str]:
    command = [Path(sys.executable).with_name("hitwalk"), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_the_main_job(tmp_path: Path) -> None:
    flags = ["--example", "complete:4", "--random-targets", 1, "--output-format", "csv"]
    done = run("hit", *flags, "--output", tmp_path)
    assert done.returncode == 0, done.stderr
    assert " INFO " not in done.stderr
    assert " WARN " not in done.stderr
    times = [
        float(row["hitting_time"])
        for part in tmp_path.glob("hitting_times/*.csv")
        for row in csv.DictReader(part.read_text().splitlines())
    ]
    assert sorted(times) == pytest.approx([0, 7 / 3, 7 / 3, 7 / 3])


def test_ctrl_c_ends_a_run_with_one_line(tmp_path: Path) -> None:
    """The walk mixes so slowly that this iteration is still going when it first reports."""
    flags = (
        "--example cycle:100000 --walk simple --targets 1 --solver jacobi --max-sweeps 1000000000"
    )
    with subprocess.Popen(
        [Path(sys.executable).with_name("hitwalk"), "hit", *flags.split(), "--output", tmp_path],
        stderr=subprocess.PIPE,
        text=True,
        # A test that a shell runs in the background would pass on its deafness to SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as job:
        assert job.stderr is not None
        assert any(": solving" in line for line in job.stderr)
        job.send_signal(signal.SIGINT)
        rest = [line for line in job.stderr if ": solving" not in line]
    assert (job.returncode, rest) == (130, ["hitwalk: error: Stopped by SIGINT.\n"])
    assert not list(tmp_path.iterdir())


def test_the_jar_has_the_packages_version() -> None:
    assert run("--version").stdout.split() == ["hitwalk", hitwalk.__version__]


def test_exit_codes(tmp_path: Path) -> None:
    mistake = run("hit", "--tragets", "1")
    assert (mistake.returncode, "Did you mean --targets?" in mistake.stderr) == (2, True)
    no_java = run("--version", JAVA_HOME=str(tmp_path))
    assert (no_java.returncode, "no Java was found" in no_java.stderr) == (1, True)
