"""The command in docs/cluster.md, at a site that has a spark-defaults.conf."""

from __future__ import annotations

import re
import shlex
from pathlib import Path

from cases import Case, Output
from daemons import JAR, LIGHT_JVM, LOOPBACK, ROOT, Standalone, require
from drivers import Reply

# The workers here are small. Of two values for one flag, spark-submit takes the last.
SMALL = ["--executor-cores", "2", "--executor-memory", "700m", "--driver-memory", "700m"]
# The lines of conf/cluster.conf that the command has in another form, or that are scaled down.
NOT_COMPARED = re.compile(r".*\.(defaultJavaOptions|memory|cores)")


def submit_words() -> list[str]:
    """The documented command, up to the jar."""
    page = (ROOT / "docs/cluster.md").read_text().replace("\\\n", "")
    words = shlex.split(next(line for line in page.splitlines() if line.startswith("spark-submit")))
    return words[: words.index(str(JAR.relative_to(ROOT)))]


def recommended() -> dict[str, str]:
    lines = (ROOT / "conf/cluster.conf").read_text().splitlines()
    settings = (line.split() for line in lines if not line.startswith("#"))
    return {key: value for key, value in settings if not NOT_COMPARED.fullmatch(key)}


def site_defaults(cluster: Standalone, probes: Path) -> dict[str, object]:
    """The plugin and the committer can be found only through the site's class paths."""
    defaults: dict[str, object] = {
        "spark.master": cluster.url,
        "spark.driver.host": LOOPBACK,
        "spark.driver.bindAddress": LOOPBACK,
        "spark.ui.enabled": "false",
        "spark.cores.max": 2,
        "spark.plugins": "Probe",
        "spark.probe.dir": probes,
        "spark.sql.parquet.output.committer.class": "SiteCommitter",
        "spark.hadoop.site.committed": cluster.work / "committed",
        "spark.default.parallelism": 2000,
        "spark.dynamicAllocation.enabled": "true",
    }
    options = [*LIGHT_JVM, f"-Djava.io.tmpdir={cluster.work}", "-Dsite.extra=kept"]
    for role in ("driver", "executor"):
        defaults[f"spark.{role}.extraClassPath"] = cluster.site.helpers
        defaults[f"spark.{role}.defaultJavaOptions"] = "-Dsite.default=kept"
        defaults[f"spark.{role}.extraJavaOptions"] = " ".join(options)
    return defaults


def run_documented(cluster: Standalone, case: Case) -> Reply:
    """Runs a case, and checks that both the site's settings and the recommended ones applied."""
    probes = cluster.work / "probes"
    probes.mkdir()
    defaults = cluster.conf / "spark-defaults.conf"
    settings = site_defaults(cluster, probes)
    defaults.write_text("".join(f"{key} {value}\n" for key, value in settings.items()))
    output = Output(cluster.site)
    driver = cluster.start("driver", [*submit_words(), *SMALL, JAR, *case.command(output)])
    code = driver.wait()
    defaults.unlink()
    reply = Reply(code, driver.log.read_text()).expect(0)
    case.verify(output)

    require((cluster.work / "committed").exists(), "the site's committer did not run")
    in_both = {"site.default": "kept", "site.extra": "kept"}
    on_driver = recommended() | {"spark.master": cluster.url}
    for jvm, own in (("driver", on_driver), ("0", {"vectors": "true"})):
        found = (probes / jvm).read_text().splitlines()
        for key, value in (in_both | own).items():
            require(f"{key}={value}" in found, f"the JVM {jvm} lacks {key}={value}")
    return reply
