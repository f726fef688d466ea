"""YARN with one node, on loopback, and what its REST API says of applications."""

from __future__ import annotations

import contextlib
import os
import shutil
from pathlib import Path
from typing import Any

import psutil
import requests
from daemons import FETCHED, JAVA_BIN, LIGHT_JVM, LOOPBACK, Site, Spark, free_ports, wait_for

SERVER = "org.apache.hadoop.yarn.server"
DAEMON_LOG = """log4j.rootLogger=WARN,errors
log4j.appender.errors=org.apache.log4j.ConsoleAppender
log4j.appender.errors.Target=System.err
log4j.appender.errors.layout=org.apache.log4j.SimpleLayout
"""
SERVICES = [
    "resourcemanager",
    "resourcemanager.admin",
    "resourcemanager.resource-tracker",
    "resourcemanager.scheduler",
    "resourcemanager.webapp",
    "nodemanager",
    "nodemanager.localizer",
    "nodemanager.webapp",
]


def write_xml(file: Path, settings: dict[str, object]) -> None:
    entries = (
        f"<property><name>{k}</name><value>{v}</value></property>" for k, v in settings.items()
    )
    file.write_text("\n".join(["<configuration>", *entries, "</configuration>"]))


class Yarn(Spark):
    """Jobs run in cluster mode. As by default, YARN gives each application two attempts."""

    url = "yarn"

    def __init__(self, place: Site, major: int) -> None:
        super().__init__(place, major)
        ports = zip(SERVICES, free_ports(len(SERVICES)), strict=True)
        self.addresses = {f"yarn.{name}.address": f"{LOOPBACK}:{port}" for name, port in ports}
        self.rest = self.addresses["yarn.resourcemanager.webapp.address"]
        self.environment["HADOOP_CONF_DIR"] = str(self.conf)
        self.environment["SPARK_SUBMIT_OPTS"] = " ".join(
            [*LIGHT_JVM, f"-Djava.io.tmpdir={self.work}"]
        )
        self.settings = {
            "spark.yarn.jars": f"local:{self.home}/jars/*",
            "spark.yarn.report.interval": "300ms",
            "spark.yarn.scheduler.heartbeat.interval-ms": "300ms",
            "spark.yarn.am.waitTime": "600s",
            "spark.executor.instances": 1,
        }
        self.http = requests.Session()
        self.http.trust_env = False

    def start_manager(self) -> None:
        write_xml(self.conf / "core-site.xml", {"fs.defaultFS": self.site.url})
        write_xml(self.conf / "yarn-site.xml", self._yarn_site())
        write_xml(
            self.conf / "capacity-scheduler.xml",
            {
                "yarn.scheduler.capacity.root.queues": "default",
                "yarn.scheduler.capacity.root.default.capacity": 100,
                "yarn.scheduler.capacity.maximum-am-resource-percent": 0.8,
            },
        )
        # In a folder of its own, since Spark would follow it too.
        (self.work / "logging").mkdir()
        (self.work / "logging/log4j.properties").write_text(DAEMON_LOG)
        class_path = [self.conf, self.work / "logging", FETCHED / "yarn/*"]
        manager = self.site.serve(f"{SERVER}.resourcemanager.ResourceManager", [], class_path)
        self.node = self.site.serve(f"{SERVER}.nodemanager.NodeManager", [], class_path)

        def is_up() -> bool:
            manager.require_alive()
            self.node.require_alive()
            with contextlib.suppress(requests.ConnectionError, requests.HTTPError):
                return bool(self._get("metrics")["clusterMetrics"]["activeNodes"])
            return False

        wait_for("YARN", is_up, 0.3)

    def _yarn_site(self) -> dict[str, object]:
        java = Path(os.path.realpath(shutil.which(f"{JAVA_BIN}java") or "java"))
        # Every container gets these, whatever was submitted, and so stays on loopback.
        forced = (
            f"SPARK_LOCAL_IP={LOOPBACK},SPARK_LOCAL_HOSTNAME={LOOPBACK},JAVA_HOME={java.parents[1]}"
        )
        return {
            **self.addresses,
            "yarn.nodemanager.admin-env": forced,
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 100,
            "yarn.resourcemanager.connect.retry-interval.ms": 500,
            "yarn.scheduler.minimum-allocation-mb": 128,
            "yarn.nodemanager.resource.memory-mb": 8192,
            "yarn.nodemanager.local-dirs": self.work / "local",
            "yarn.nodemanager.log-dirs": self.work / "logs",
            "yarn.nodemanager.container-monitor.enabled": "false",
            "yarn.nodemanager.disk-health-checker.enable": "false",
            "yarn.nodemanager.pmem-check-enabled": "false",
            "yarn.nodemanager.vmem-check-enabled": "false",
            "yarn.node-attribute.fs-store.root-dir": self.work / "attributes",
        }

    def _get(self, path: str) -> Any:
        reply = self.http.get(f"http://{self.rest}/ws/v1/cluster/{path}", timeout=120)
        reply.raise_for_status()
        return reply.json()

    def applications(self, name: str) -> list[dict[str, Any]]:
        everything = (self._get("apps")["apps"] or {}).get("app", [])
        return [application for application in everything if application["name"] == name]

    def attempts(self, application: dict[str, Any]) -> int:
        return len(self._get(f"apps/{application['id']}/appattempts")["appAttempts"]["appAttempt"])

    def containers(self) -> list[psutil.Process]:
        return self.node.children()
