"""Answers questions with igraph's or NetworkX's scores. Prints `ready` first, if both are there.

A question is a line `MEASURE directed|undirected hops|length|strength [CUTOFF]`, then lines
`source target weight`. An answer is lines `name,score`. An empty line ends each.
"""

import sys
from collections import Counter
from fractions import Fraction

import igraph
import networkx as nx

LENGTHS = {"hops": lambda w: 1, "length": Fraction, "strength": lambda w: 1 / Fraction(w)}


def answer(rows, measure, direction, weighting, cutoff=None):
    cutoff = cutoff and float(cutoff)
    directed = direction == "directed"
    weight = None if weighting == "hops" else "weight"
    rows = [(u, v, LENGTHS[weighting](w)) for u, v, w in rows]
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_weighted_edges_from(rows)
    if not measure.endswith("-copies"):
        rows = graph.edges(data="weight")
    peer = igraph.Graph.TupleList([(u, v, float(w)) for u, v, w in rows], directed, weights=True)
    names = peer.vs["name"]

    def by_edge(scored):
        sums = Counter()
        for ends, score in scored:
            sums[" ".join(ends if directed else sorted(ends))] += score
        return sums

    def incoming():
        table = peer.distances(mode="in", weights=weight)
        return [(v, [d for d in row if 0 < d < float("inf")]) for v, row in zip(names, table)]

    match measure.removesuffix("-copies"):
        case "igraph-nodes":
            return dict(zip(names, peer.betweenness(cutoff=cutoff, weights=weight)))
        case "igraph-edges":
            ends = [(names[edge.source], names[edge.target]) for edge in peer.es]
            return by_edge(zip(ends, peer.edge_betweenness(cutoff=cutoff, weights=weight)))
        case "igraph-stress":
            paths = Counter()
            for source in peer.vs:
                for path in peer.get_all_shortest_paths(source, weights=weight):
                    paths.update(path[1:-1])
            return {name: paths[v] / (1 if directed else 2) for v, name in enumerate(names)}
        case "igraph-eccentricity":
            return {v: 1 / max(row) if row else 0 for v, row in incoming()}
        case "igraph-radiality":
            diameter = peer.diameter(weights=weight)
            top = diameter + min(peer.es["weight"])
            scale = (len(names) - 1) * diameter
            return {v: sum(top - d for d in row) / scale for v, row in incoming()}
        case "networkx-nodes":
            return nx.betweenness_centrality(graph, weight=weight)
        case "networkx-endpoints":
            return nx.betweenness_centrality(graph, weight=weight, endpoints=True)
        case "networkx-edges":
            return by_edge(nx.edge_betweenness_centrality(graph, weight=weight).items())
        case "networkx-closeness":
            return nx.closeness_centrality(graph, distance=weight)


print("ready", flush=True)
while question := sys.stdin.readline().split():
    edges = list(iter(lambda: sys.stdin.readline().split(), []))
    for name, score in answer(edges, *question).items():
        print(f"{name},{float(score)!r}")
    print(flush=True)
