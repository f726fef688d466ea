"""The ``hitwalk`` command: the jar, on the Spark that PySpark or SPARK_HOME provides."""

import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from hitwalk._files import BUNDLE, jar_path


def main() -> NoReturn:
    # Python would answer Ctrl-C with a traceback. On Windows it stays, to pass on the JVM's code.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL if os.name == "posix" else lambda *_: None)
    class_path = [jar_path(), str(_spark_jars() / "*")]
    if hadoop := os.environ.get("HADOOP_CONF_DIR"):
        class_path.append(hadoop)
    command = [
        _java(),
        f"@{BUNDLE / 'jvm.options'}",
        "-XX:MaxRAMPercentage=70",
        "--add-modules=jdk.incubator.vector",
        f"-Dlog4j2.configurationFile={(BUNDLE / 'log4j2.properties').as_uri()}",
        *_laptop_settings(),
        *os.environ.get("HITWALK_JAVA_OPTS", "").split(),
        *("-cp", os.pathsep.join(class_path)),
        "io.hitwalk.internal.cli.Main",
        *sys.argv[1:],
    ]
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    if os.name == "posix":  # The JVM takes this process's place, and so gets its signals.
        os.execv(command[0], command)
    sys.exit(subprocess.call(command))


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=Path(home, "bin") if home else None)
    if java is None:
        sys.exit("hitwalk: error: no Java was found. Install a JDK, 17 or later, or set JAVA_HOME.")
    return java


def _spark_jars() -> Path:
    pyspark = importlib.util.find_spec("pyspark")
    installed = pyspark.submodule_search_locations if pyspark else None
    for home in filter(None, [os.environ.get("SPARK_HOME"), *(installed or [])]):
        if any(Path(home, "jars").glob("spark-core_*.jar")):
            return Path(home, "jars")
    sys.exit("hitwalk: error: no Spark was found. Run pip install pyspark, or set SPARK_HOME.")


def _laptop_settings() -> list[str]:
    lines = (BUNDLE / "laptop.conf").read_text(encoding="utf-8").splitlines()
    settings = [line.split(maxsplit=1) for line in lines if line and not line.startswith("#")]
    return [f"-D{key}={value}" for key, value in settings]
