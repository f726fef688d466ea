"""Three hosts with two executors each. Two join late, and hosts are then lost in mid-solve."""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace

import daemons
from cases import Cases, Output
from daemons import Process, Site, Standalone, announce, require, wait_for
from drivers import JAVA, KRYO, Session, Trap
from network import HUB, Network

HOSTS = ["alpha", "beta", "gamma"]
BLOCKS = 6
# A round has at least two stages, and the start and the end of each of their tasks are moments.
ROUND = 4 * BLOCKS
SETTINGS: dict[str, object] = {
    "spark.executor.cores": 1,
    "spark.executor.memory": "500m",
    "spark.cores.max": 2 * len(HOSTS),
    "spark.scheduler.maxRegisteredResourcesWaitingTime": "1s",
    # A silent host is given up after this time, which by default is two minutes.
    "spark.network.timeout": "15s",
    "spark.network.timeoutInterval": "1s",
    "spark.executor.heartbeatInterval": "1s",
}


class Census:
    """The other side of Census.java."""

    def __init__(self, cluster: Standalone) -> None:
        answer = cluster.work / "census"
        answer.unlink(missing_ok=True)
        (cluster.work / "census.asked").touch()
        wait_for("a census", answer.exists)
        lines = [line.split() for line in answer.read_text().splitlines()]
        self.hosts = {line[1]: line[2] for line in lines if line[0] == "executor"}
        self.homes = {int(line[1]): line[2] for line in lines if line[0] == "task"}
        self.copies: dict[int, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for _, rdd, block, executor in (line for line in lines if line[0] == "copy"):
            self.copies[int(rdd)][int(block)].add(executor)

    def faults(self, hosts: list[str]) -> list[str]:
        """How the blocks fall short of being spread evenly and safely over some hosts."""
        if sorted(self.hosts.values()) != sorted(2 * hosts):
            return [f"the executors are {self.hosts}"]
        faults = []
        load = Counter(self.homes.get(block) for block in range(BLOCKS))
        shares = [load[executor] for executor in self.hosts]
        if sum(shares) != BLOCKS or max(shares) - min(shares) > 1:
            faults.append(f"the tasks run at {self.homes}")
        # Only the current sweep has one copy, and it is newer than the graph.
        single = [rdd for rdd, blocks in self.copies.items() if max(map(len, blocks.values())) == 1]
        sealed = [blocks for rdd, blocks in self.copies.items() if rdd not in single]
        if len(single) > 1 or len(sealed) < 3:
            faults.append(f"{len(single)} RDDs have one copy, and {len(sealed)} have two")
        # The factor of the interface is one partition, with a home and a spare of its own.
        for blocks in sealed:
            if len(blocks) == 1 and not self.are_apart(blocks[0], hosts):
                faults.append(f"the interface is at {blocks[0]}")
        for block in range(BLOCKS):
            holders = {frozenset(blocks[block]) for blocks in sealed if len(blocks) > 1}
            first = next(iter(holders), frozenset())
            is_safe = len(holders) == 1 and self.are_apart(first, hosts)
            if not is_safe or self.homes.get(block) not in first:
                faults.append(f"block {block} runs at {self.homes.get(block)}, is at {holders}")
        return faults

    def are_apart(self, holders: Collection[str], hosts: list[str]) -> bool:
        return len(holders) == 2 and len({self.hosts[e] for e in holders}) == min(2, len(hosts))


class Hosts(Standalone):
    """Only the first host has a worker at the start."""

    def __init__(self, place: Site, major: int, network: Network) -> None:
        super().__init__(place, major)
        self.network = network
        self.live: dict[str, Process] = {}

    def start_workers(self) -> None:
        self.boot(HOSTS[0])

    def boot(self, host: str) -> None:
        address = self.network.addresses[host]
        self.live[host] = self.start_worker(host, address, self.network.within(host))

    def cut_power(self, host: str) -> None:
        self.network.unplug(host)
        self.live.pop(host).kill()


class Scenario:
    """One command, which stands still at a held task whenever something happens to the cluster."""

    def __init__(self, session: Session, cluster: Hosts) -> None:
        self.session, self.cluster, self.trap = session, cluster, Trap(cluster)

    def go_on(self, moments: int) -> None:
        """Lets the held task go, and holds one that comes later in the solve."""
        self.trap.rearm("solving", moments)
        self.trap.wait(self.session)

    def join(self, host: str) -> None:
        self.cluster.boot(host)
        executors = 2 * len(self.cluster.live)
        wait_for(f"{host}'s executors", lambda: len(Census(self.cluster).hosts) == executors, 0.3)

    def require_spread(self, when: str) -> None:
        """Within a few rounds. A census may catch a copy in flight, or a sweep being replaced."""
        for _ in range(8):
            self.go_on(2 * ROUND)
            faults = Census(self.cluster).faults(list(self.cluster.live))
            if not faults:
                announce(f"{when}: equal shares, and two copies that are as far apart as can be")
                return
        raise AssertionError(f"{when}: {'; '.join(faults)}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/checks/hosts", description=__doc__)
    parser.add_argument("--spark", type=int, choices=[3, 4], default=4)
    parser.add_argument("--quick", action="store_true", help="lose one host, and not two")
    options = parser.parse_args()
    network = Network(HOSTS)
    with daemons.site(address=HUB) as site, Hosts(site, options.spark, network) as cluster:
        session = Session(cluster, SETTINGS | (KRYO if options.spark == 3 else JAVA))
        scenario, output = Scenario(session, cluster), Output(site)
        case = replace(Cases(site).bicgstab, blocks=BLOCKS)

        scenario.trap.arm("reading", 1)
        session.start(case.command(output))
        scenario.trap.wait(session)
        scenario.join("beta")
        scenario.require_spread("beta joined before the build")
        scenario.join("gamma")
        scenario.require_spread("gamma joined in mid-solve")
        for host in HOSTS[: 1 if options.quick else 2]:
            cluster.cut_power(host)
            scenario.require_spread(f"{host} was lost in mid-solve")
        scenario.trap.release()

        log = session.finish().expect(0).log
        require("An executor was lost" in log, f"the solve lost nothing:\n{log}")
        require("Building the graph again" not in log, f"the graph was built again:\n{log}")
        case.verify(output)
        announce(f"Spark {options.spark}: the true values, with no rebuild ({case})")


if __name__ == "__main__":
    main()
