"""Drivers under spark-submit, and the trap that holds one of their tasks."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from daemons import JAR, LIGHT_JVM, ROOT, Process, Spark, Standalone, require, wait_for

JAVA: dict[str, object] = {}
KRYO: dict[str, object] = {"spark.serializer": "org.apache.spark.serializer.KryoSerializer"}


def scaled_down(cluster: Spark) -> dict[str, object]:
    """Settings for small JVMs with the trap, and with shorter waits for what is dead."""
    options = " ".join([*LIGHT_JVM, f"-Djava.io.tmpdir={cluster.work}"])
    return {
        "spark.driver.host": cluster.site.address,
        "spark.driver.bindAddress": cluster.site.address,
        "spark.driver.memory": "700m",
        "spark.driver.extraJavaOptions": options,
        "spark.executor.memory": "700m",
        "spark.executor.extraJavaOptions": options,
        "spark.executor.cores": 2,
        "spark.cores.max": 4,
        "spark.ui.enabled": "false",
        "spark.shuffle.io.maxRetries": 0,
        "spark.hitwalk.snapshotInterval": "200ms",
        "spark.plugins": "Trap",
        "spark.trap.dir": cluster.work,
        **cluster.settings,
    }


def submit(cluster: Spark, settings: dict[str, object], tail: Sequence[object]) -> Process:
    """Submits with conf/cluster.conf, scaled down."""
    command: list[object] = ["spark-submit", "--master", cluster.url]
    command += ["--properties-file", ROOT / "conf/cluster.conf", "--jars", cluster.site.helpers]
    for key, value in (scaled_down(cluster) | settings).items():
        command += ["--conf", f"{key}={value}"]
    return cluster.start("driver", [*command, *tail])


@dataclass(frozen=True)
class Reply:
    """A command's exit code and standard error, and what Session.java counted."""

    code: int
    log: str
    tasks: int = 0
    moves: int = 0

    def expect(self, code: int) -> Reply:
        require(self.code == code, f"exit code {self.code}, not {code}:\n{self.log[-6000:]}")
        return self


def run_jar(cluster: Spark, settings: dict[str, object], command: Sequence[str]) -> Reply:
    """One command, exactly as a user submits it."""
    driver = submit(cluster, settings, [JAR, *command])
    return Reply(driver.wait(), driver.log.read_text())


class Session:
    """Many commands on one driver, which is submitted when the first needs it."""

    def __init__(self, cluster: Standalone, settings: dict[str, object]) -> None:
        self.cluster = cluster
        self.settings = settings
        self.driver: Process | None = None
        self.logged = 0

    def start(self, command: Sequence[str]) -> None:
        if self.driver is None:
            self.driver = submit(self.cluster, self.settings, ["--class", "Session", JAR])
        self.logged = len(self.driver.log.read_text())
        print(*command, sep="\t", file=self.driver.popen.stdin, flush=True)

    def is_done(self) -> bool:
        assert self.driver is not None
        return self.driver.has_output()

    def finish(self) -> Reply:
        assert self.driver is not None
        wait_for("a command", self.is_done)
        code, tasks, moves = map(int, self.driver.read_line().split())
        return Reply(code, self.driver.log.read_text()[self.logged :], tasks, moves)

    def run(self, command: Sequence[str]) -> Reply:
        self.start(command)
        return self.finish()

    def kill(self) -> None:
        """Sends SIGKILL to the driver, and waits for its executors to follow it."""
        if self.driver is not None:
            self.driver.kill()
            self.driver = None
            wait_for("the executors to end", lambda: not self.cluster.executors(), 0.2)


class Trap:
    """The other side of Trap.java."""

    def __init__(self, cluster: Spark) -> None:
        self.folder = cluster.work

    def arm(self, phase: str, moment: int) -> None:
        (self.folder / "moments").unlink(missing_ok=True)
        (self.folder / "arming").write_text(f"hitwalk: {phase}\n{moment}\n")
        (self.folder / "arming").rename(self.folder / "armed")

    def rearm(self, phase: str, moment: int) -> None:
        """Lets the held task go, with no moment at which the trap is not armed."""
        self.arm(phase, moment)
        self.release()

    def wait(self, session: Session) -> int:
        """The process id of the executor that holds a task. A command that ends first fails."""
        return self.wait_until(session.is_done, lambda: session.finish().log)

    def wait_until(self, ended: Callable[[], bool], log: Callable[[], str]) -> int:
        held = self.folder / "held"
        wait_for("the trap", lambda: held.is_symlink() or ended())
        if not held.is_symlink():
            raise AssertionError(f"the command ended before the kill:\n{log()}")
        (self.folder / "armed").unlink()
        return int(os.readlink(held))

    def release(self) -> None:
        (self.folder / "held").unlink()
