"""Hosts as network namespaces on one bridge. This process must have namespaces of its own."""

from __future__ import annotations

import socket
import subprocess
import tempfile
from pathlib import Path

from daemons import LOOPBACK, require

HUB = "10.0.0.1"


def _run(command: str) -> None:
    subprocess.run(command.split(), check=True)


class Network:
    """The bridge is in this process's namespace. All of it ends with the last process on it."""

    def __init__(self, hosts: list[str]) -> None:
        links = [name for _, name in socket.if_nameindex() if name != "lo"]
        routes = subprocess.run(["ip", "route"], check=True, capture_output=True).stdout
        require(not routes, f"this is a real network, with {links}; use scripts/checks/hosts")
        self.addresses = {host: f"10.0.0.{number}" for number, host in enumerate(hosts, start=2)}
        self._name_hosts()
        Path("/run/netns").mkdir(exist_ok=True)
        _run("mount -t tmpfs tmpfs /run/netns")
        _run("ip link add name hub type bridge")
        _run(f"ip address add {HUB}/24 dev hub")
        _run("ip link set dev hub up")
        _run("ip link set dev lo up")
        for host, address in self.addresses.items():
            _run(f"ip netns add {host}")
            _run(f"ip link add name {host} type veth peer name eth0 netns {host}")
            _run(f"ip link set dev {host} master hub up")
            _run(f"ip -n {host} address add {address}/24 dev eth0")
            _run(f"ip -n {host} link set dev eth0 up")
            _run(f"ip -n {host} link set dev lo up")

    def _name_hosts(self) -> None:
        """Names come from a file that only these hosts see, so no name server is asked."""
        socket.sethostname("hub")
        names = {"localhost": LOOPBACK, "hub": HUB, **self.addresses}
        hosts = "".join(f"{address} {name}\n" for name, address in names.items())
        lookups = "passwd: files\ngroup: files\nhosts: files\n"
        for file, text in (("/etc/hosts", hosts), ("/etc/nsswitch.conf", lookups)):
            with tempfile.NamedTemporaryFile("w") as own:
                print(text, file=own, flush=True)
                subprocess.run(["mount", "--bind", own.name, file], check=True)

    def within(self, host: str) -> list[str]:
        """The words that run a command on a host."""
        return ["ip", "netns", "exec", host]

    def unplug(self, host: str) -> None:
        """The host falls silent, as in a power cut: nobody is told that a connection has ended."""
        _run(f"ip link set dev {host} down")
