"""The benchmark's graphs, read without hitwalk so that the peers are independent of it."""

import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import scipy.sparse as sp
from numpy.typing import NDArray
from pyarrow import csv, parquet
from scipy.sparse.csgraph import connected_components

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

FILES = {
    "facebook_combined": "facebook_combined.txt",
    "email-Enron": "email-Enron.txt.gz",
    "github_musae": "github_musae_edges.csv",
    "blogcatalog": "blogcatalog.edges",
    "powergrid": "powergrid.mtx",
    "road-usroads-48": "road-usroads-48.mtx",
    "road-luxembourg-osm": "road-luxembourg-osm.mtx",
    "guppy": "guppy.edges",
}

# The directed graphs of the folder of hard inputs, each in NAME.tsv.gz, and whether it has weights.
# The third column of porto-osm is a length in metres, which is no weight.
DIRECTED = {
    "web-NotreDame": False,
    "amazon-cd": False,
    "slashdot0902": False,
    "thymus-knn30": True,
    "porto-osm": False,
}

# The undirected ones there.
LARGE = ("road-FLA",)

# Node j gets a degree of order j^(1/GAMMA - 1): the exponent 2.6 of hitwalk's own example.
GAMMA = 2.58


@dataclass(frozen=True)
class Graph:
    """Arc e goes from tail[e] to head[e]. An undirected graph has both arcs, and no loops."""

    ids: Ints
    start: Ints
    head: Ints
    directed: bool = False
    weight: Floats | None = None

    @property
    def nodes(self) -> int:
        return len(self.ids)

    @property
    def degree(self) -> Ints:
        return np.diff(self.start)

    @property
    def tail(self) -> Ints:
        return np.repeat(np.arange(self.nodes), self.degree)

    def reverse(self) -> Ints:
        """For each arc of an undirected graph, the opposite one."""
        return np.argsort(self.head, kind="stable")

    def adjacency(self) -> sp.csr_array:
        weight = np.ones(len(self.head)) if self.weight is None else self.weight
        return sp.csr_array((weight, self.head, self.start), (self.nodes, self.nodes))

    def edges(self) -> Ints:
        arcs = np.column_stack([self.tail, self.head])
        return arcs if self.directed else arcs[arcs[:, 0] < arcs[:, 1]]

    def largest_component(self) -> Ints:
        """The edges of the largest strongly connected component."""
        component = connected_components(self.adjacency(), connection="strong")[1]
        edges, inside = self.edges(), component == np.argmax(np.bincount(component))
        return edges[inside[edges].all(axis=1)]

    def sample(self, count: int, seed: int) -> list[int]:
        """Distinct nodes. A smaller sample is the start of a larger one."""
        return [int(node) for node in np.random.default_rng(seed).permutation(self.nodes)[:count]]


def read(path: Path, directed: bool = False) -> Graph:
    """Reads Parquet as `write` leaves it, with any weights, or text as pairs of integer ids.

    In text, a line that starts with no digit is a comment or a header.
    """
    weights = None
    if path.suffix == ".parquet":
        table = parquet.read_table(path)
        pairs = np.column_stack([table[end].to_numpy() for end in ("source", "target")])
        weights = table["weight"].to_numpy() if "weight" in table.column_names else None
    else:
        with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
            rows = [line.replace(",", " ").split()[:2] for line in lines if line[:1].isdigit()]
        pairs = np.array(rows[1:] if path.suffix == ".mtx" else rows, dtype=np.int64)
    ids, ends = np.unique(pairs, return_inverse=True)
    one, other = ends.reshape(-1, 2).T
    if not directed:
        if np.any(one == other):
            raise ValueError(f"{path} has loops, which the peers do not handle")
        one, other = np.concatenate([one, other]), np.concatenate([other, one])
        weights = None if weights is None else np.tile(weights, 2)
    arcs, arc = np.unique(one * len(ids) + other, return_inverse=True)
    start = np.searchsorted(arcs // len(ids), np.arange(len(ids) + 1))
    weight = None if weights is None else np.bincount(arc, weights).astype(np.float64)
    return Graph(ids, start, arcs % len(ids), directed, weight)


def write(path: Path, edges: Ints, weights: Floats | None = None) -> Path:
    """Writes Parquet if the name ends so, and else CSV."""
    columns = {"source": edges[:, 0], "target": edges[:, 1]}
    table = pa.table(columns if weights is None else {**columns, "weight": weights})
    (parquet.write_table if path.suffix == ".parquet" else csv.write_csv)(table, path)
    return path


def hashed(ids: Ints) -> Ints:
    """Scrambles ids one to one over all 64 bits, by the finaliser of SplitMix64."""
    bits = ids.astype(np.uint64)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    return bits.view(np.int64)


def log_normal(count: int) -> Floats:
    """Seeded weights whose logarithms are standard normal."""
    return np.random.default_rng(1).lognormal(size=count)


def power_law(nodes: int, each: int, seed: int) -> Ints:
    """Node i joins `each` distinct earlier nodes floor(i u^GAMMA), with u uniform in [0, 1).

    The first `each` nodes, which have too few earlier ones, join none.
    """
    random = np.random.default_rng(seed)
    later = np.repeat(np.arange(each, nodes), each).reshape(-1, each)
    earlier, draw = np.zeros_like(later), np.ones(later.shape, dtype=bool)
    rows = np.arange(len(later))
    while len(rows):
        chosen = earlier[rows]
        chosen[draw] = later[rows][draw] * random.random(np.count_nonzero(draw)) ** GAMMA
        chosen.sort(axis=1)
        earlier[rows] = chosen
        repeated = np.diff(chosen, axis=1, prepend=-1) == 0
        again = repeated.any(axis=1)
        rows, draw = rows[again], repeated[again]
    return np.column_stack([later.ravel(), earlier.ravel()])


def ring_with_chords(nodes: int, chords: int, seed: int) -> Ints:
    """A connected graph whose sparser forms have chains, as roads do, and leaves."""
    random = np.random.default_rng(seed)
    ring = nodes - nodes // 10
    one = np.concatenate([np.arange(nodes), random.integers(ring, size=chords)])
    step = random.integers(1, ring, size=len(one))
    step[:ring] = 1
    return np.column_stack([one, (one + step) % ring])
