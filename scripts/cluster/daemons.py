"""HDFS and a standalone Spark cluster with two workers, all on loopback."""

from __future__ import annotations

import contextlib
import getpass
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import psutil
from fsspec.implementations.webhdfs import WebHDFS

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
JAR = ROOT / "jobs/target/hitwalk.jar"
LOOPBACK = "127.0.0.1"
JAVA_BIN = f"{os.environ['JAVA_HOME']}/bin/" if os.environ.get("JAVA_HOME") else ""
# Many short-lived JVMs share a few cores, so they do without the optimizing compiler.
LIGHT_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
PATIENCE_SECONDS = 900


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise AssertionError(complaint)


def wait_for(what: str, ready: Callable[[], object], pause: float = 0.05) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not ready():
        require(time.monotonic() < deadline, f"gave up waiting for {what}")
        time.sleep(pause)


def spark_home(major: int) -> Path:
    return next((ROOT / f"target/venv-spark{major}").glob("lib/*/site-packages/pyspark"))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


class Process:
    """A process that was started here, with its standard error in a file."""

    def __init__(
        self, log: Path, command: Sequence[object], environment: dict[str, str] | None = None
    ) -> None:
        self.log = log
        # The caller's own cluster must stay out of this.
        clean = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("SPARK_", "HADOOP_", "YARN_"))
        }
        with log.open("w") as errors:
            self.popen = subprocess.Popen(
                [str(word) for word in command],
                cwd=log.parent,
                env=clean | (environment or {}),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
            )

    def has_output(self) -> bool:
        assert self.popen.stdout is not None
        return bool(select.select([self.popen.stdout], [], [], 0)[0])

    def read_line(self) -> str:
        assert self.popen.stdout is not None
        line: str = self.popen.stdout.readline()
        require(line, f"the process behind {self.log} ended early:\n{self.tail()}")
        return line

    def tail(self) -> str:
        return "\n".join(self.log.read_text().splitlines()[-30:])

    def has_logged(self, text: str) -> bool:
        require(self.popen.poll() is None, f"{self.log.stem} ended early:\n{self.tail()}")
        return text in self.log.read_text()

    def children(self) -> list[psutil.Process]:
        alive = self.popen.poll() is None
        return list(psutil.Process(self.popen.pid).children(recursive=True)) if alive else []

    def kill(self) -> None:
        """Sends SIGKILL to it and to all that it started."""
        children = self.children()
        self.popen.kill()
        for child in children:
            with contextlib.suppress(psutil.NoSuchProcess):
                child.kill()
        self.popen.wait()


def require_loopback() -> None:
    """Checks every port on which a process that was started here listens."""
    for process in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            for port in process.net_connections("tcp"):
                require(
                    port.status != psutil.CONN_LISTEN or port.laddr.ip.endswith(LOOPBACK),
                    f"process {process.pid} listens on {port.laddr}",
                )


class Site:
    """A work folder, the Java helpers, and HDFS with a client for it."""

    def __init__(self, work: Path, stack: contextlib.ExitStack) -> None:
        self.work = work
        self.helpers = work / "helpers.jar"
        jars = [JAR, spark_home(3) / "jars/*", ROOT / "target/cluster/minicluster/*"]
        class_path = os.pathsep.join(map(str, jars))
        classes = work / "classes"
        compile_ = [f"{JAVA_BIN}javac", "-proc:none", *(f"-J{flag}" for flag in LIGHT_JVM)]
        sources = map(str, HERE.glob("*.java"))
        subprocess.run([*compile_, "-cp", class_path, "-d", str(classes), *sources], check=True)
        Path(shutil.make_archive(str(classes), "zip", classes)).rename(self.helpers)
        java = [f"{JAVA_BIN}java", "-Xmx400m", *LIGHT_JVM, f"-Djava.io.tmpdir={work}"]
        hdfs = Process(
            work / "hdfs.log", [*java, "-cp", f"{class_path}:{classes}", "Hdfs", work / "hdfs"]
        )
        stack.callback(hdfs.kill)
        port, web_port = hdfs.read_line().split()
        self.url = f"hdfs://{LOOPBACK}:{port}"
        self.files = WebHDFS(LOOPBACK, int(web_port), user=getpass.getuser())
        self.files.session.trust_env = False
        # The server closes an idle connection, perhaps just as it is used again.
        self.files.session.headers["Connection"] = "close"


@contextlib.contextmanager
def site() -> Iterator[Site]:
    """The work folder, with every log, is kept only after a failure."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    work = Path(tempfile.mkdtemp(prefix="hitwalk-cluster-"))
    try:
        with contextlib.ExitStack() as stack:
            yield Site(work, stack)
    except BaseException:
        print(f"The logs are in {work}.", file=sys.stderr)
        raise
    shutil.rmtree(work, ignore_errors=True)


class Standalone(contextlib.ExitStack):
    """A master and two workers. Their host names differ, or Spark would never speculate."""

    def __init__(self, place: Site, major: int) -> None:
        super().__init__()
        self.site = place
        self.major = major
        self.home = spark_home(major)
        self.work = place.work / f"spark{major}"
        self.conf = self.work / "conf"
        self.port = free_port()
        self.url = f"spark://{LOOPBACK}:{self.port}"
        self.workers: list[Process] = []
        self.started = 0

    def __enter__(self) -> Standalone:
        self.conf.mkdir(parents=True)
        try:
            ports = ["--host", LOOPBACK, "--port", self.port]
            master = self._daemon("master.Master", ports, LOOPBACK)
            wait_for("the master", lambda: master.has_logged("ALIVE"))
            for host in (LOOPBACK, "localhost"):
                size = ["--cores", 2, "--memory", "1g", "--work-dir", self.work / host]
                self.workers.append(self._daemon("worker.Worker", [*size, self.url], host))
            wait_for(
                "the workers",
                lambda: all(w.has_logged("Successfully registered") for w in self.workers),
            )
        except BaseException:
            self.close()
            raise
        return self

    def start(self, name: str, command: Sequence[object], host: str = LOOPBACK) -> Process:
        """Runs one of Spark's own scripts, until this cluster closes at the latest."""
        self.started += 1
        environment = {
            "SPARK_HOME": str(self.home),
            "SPARK_CONF_DIR": str(self.conf),
            "SPARK_SCALA_VERSION": "2.12" if self.major == 3 else "2.13",
            "SPARK_LOCAL_IP": LOOPBACK,
            "SPARK_LOCAL_HOSTNAME": host,
            "SPARK_LOCAL_DIRS": str(self.work),
            "SPARK_DAEMON_MEMORY": "300m",
            "SPARK_LAUNCHER_OPTS": " ".join(LIGHT_JVM),
            "SPARK_DAEMON_JAVA_OPTS": " ".join(
                [*LIGHT_JVM, "-Dspark.master.rest.enabled=false", f"-Djava.io.tmpdir={self.work}"]
            ),
        }
        script = ["bash", self.home / "bin" / str(command[0]), *command[1:]]
        process = Process(self.work / f"{self.started}-{name}.log", script, environment)
        self.callback(process.kill)
        return process

    def _daemon(self, name: str, arguments: Sequence[object], host: str) -> Process:
        main = f"org.apache.spark.deploy.{name}"
        return self.start(name, ["spark-class", main, "--webui-port", 0, *arguments], host)

    def executors(self) -> dict[int, psutil.Process]:
        """The live ones. Spark's start script can leave a worker a child that nobody reaps."""
        live = {}
        for child in (child for worker in self.workers for child in worker.children()):
            with contextlib.suppress(psutil.NoSuchProcess):
                if child.status() != psutil.STATUS_ZOMBIE:
                    live[child.pid] = child
        return live
