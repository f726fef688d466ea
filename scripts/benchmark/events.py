"""Reads what Spark's event log says of the tasks that solved, and of what was stored."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from harness import Failure, Run

LOGGING = (
    "-Dspark.eventLog.enabled=true -Dspark.eventLog.compress=false -Dspark.eventLog.dir=EVENTS"
)
BLOCKS = "-Dspark.eventLog.logBlockUpdates.enabled=true"


@dataclass(frozen=True)
class Solving:
    shuffle_bytes: int
    # The busiest partition's task time, over the mean of all partitions'.
    imbalance: float


def logged(run: Run) -> Iterator[dict[str, Any]]:
    files = [path for path in (run.folder / "events").rglob("[!.]*") if path.is_file()]
    return (json.loads(line) for path in sorted(files) for line in path.read_text().splitlines())


def most_stored(run: Run) -> int:
    """The most bytes of RDDs in memory and on disk, in a run that also had BLOCKS."""
    sizes: dict[tuple[str, str], int] = {}
    most = 0
    for event in logged(run):
        if event["Event"] == "SparkListenerBlockUpdated":
            block = event["Block Updated Info"]
            if block["Block ID"].startswith("rdd_"):
                copy = block["Block ID"], block["Block Manager ID"]["Executor ID"]
                sizes[copy] = max(block["Memory Size"], block["Disk Size"])
                most = max(most, sum(sizes.values()))
        elif event["Event"] == "SparkListenerUnpersistRDD":
            prefix = f"rdd_{event['RDD ID']}_"
            sizes = {copy: size for copy, size in sizes.items() if not copy[0].startswith(prefix)}
    return most


def solving(run: Run) -> Solving:
    """Sums the tasks of a run that was made with LOGGING."""
    stages: set[int] = set()
    busy: Counter[int] = Counter()
    shuffled = 0
    for event in logged(run):
        if event["Event"] == "SparkListenerJobStart":
            if "solving" in event["Properties"].get("spark.job.description", ""):
                stages.update(event["Stage IDs"])
        elif event["Event"] == "SparkListenerTaskEnd" and event["Stage ID"] in stages:
            metrics = event["Task Metrics"]
            busy[event["Task Info"]["Partition ID"]] += metrics["Executor Run Time"]
            shuffled += metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"]
    if not busy.total():
        raise Failure("the event log shows no solving tasks")
    return Solving(shuffled, max(busy.values()) * len(busy) / busy.total())
