"""The vertices and edges of Graphviz's DOT language, which igraph does not parse.

The libraries that do would misread files without a word: pydot and pygraphviz ignore what follows the graph,
and pygraphviz splits a name such as `1a`. pydot is also some 200 times slower than this parser.
"""

import re
from collections import deque
from itertools import pairwise, product

from heavytail.data import limits

Attributes = dict[str, str]

_TOKEN = re.compile(
    r'//[^\n]*|/\*.*?\*/|#[^\n]*|[;,]|("(?:[^"\\]|\\.)*+"|<(?:[^<>]|<[^<>]*>)*+>|-[->]|-?[\w.]+|\S)', re.S
)


def parse_dot(source: str) -> tuple[list[str], list[tuple[str, str, Attributes]]]:
    """The vertices, and the tail, the head and the attributes of each edge."""
    tokens = deque(filter(None, _TOKEN.findall(source)))
    arcs: list[tuple[str, str, Attributes]] = []

    def take(*choices: str) -> bool:
        if not tokens:
            raise ValueError("it is cut off")
        return tokens[0].lower() in choices and bool(tokens.popleft())

    def name() -> str:
        if take("") or not re.match(r'"..*|<.|-?[\w.]', tokens[0], re.S):
            raise ValueError(f"{tokens[0]!r} stands where a name belongs")
        token = tokens.popleft()
        return token[1:-1].replace('\\"', '"') if token[0] == '"' else token

    def attributes() -> Attributes:
        named = {}
        while take("["):
            while not take("]"):
                key = name()
                named[key] = name() if take("=") else "true"
        return named

    def vertices(defaults: Attributes) -> list[str]:
        """One vertex, or all those of a subgraph."""
        if take("subgraph") and not take("") and tokens[0] != "{":
            name()
        if take("{"):
            return block(dict(defaults))
        vertex = name()
        while take(":"):  # a port
            name()
        return [vertex]

    def block(defaults: Attributes) -> list[str]:
        named: list[str] = []
        while not take("}"):
            if take("edge"):
                defaults |= attributes()
            elif take("node", "graph"):
                attributes()
            else:
                chain = [vertices(defaults)]
                if take("="):
                    name()
                    continue
                while take("--", "->"):
                    chain.append(vertices(defaults))
                own = defaults | attributes()
                named += (vertex for group in chain for vertex in group)
                for tails, heads in pairwise(chain):
                    limits.check_limit(len(arcs) + len(tails) * len(heads), limits.MAX_ARCS, "arcs", "DOT")
                    arcs.extend((tail, head, own) for tail, head in product(tails, heads))
        return list(dict.fromkeys(named))

    take("strict")
    if not take("graph", "digraph") or not (take("{") or (name(), take("{"))[1]):
        raise ValueError("it does not start with `graph {` or `digraph {`")
    names = block({})
    if tokens:
        raise ValueError("more follows the first graph")
    return names, arcs
