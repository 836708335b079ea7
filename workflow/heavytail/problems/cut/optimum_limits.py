"""The work that the search for an optimum may take. The rules read this, so it imports no library."""

FLOW_SIZE = 10_000_000  # arcs and vertices of the largest graph that gets a maximum flow
SWEEPS = 1000  # of annealing over the open vertices,
VISITS = 2_000_000_000  # unless they would visit more vertices and arcs than this
ROWS = 15_000  # of one component's program: its edges and triangles
ALL_ROWS = 200_000  # of all components; each counts as at least
LEAST_ROWS = 100
PIVOTS = 30_000  # of the simplex method, in one relaxation
GAP = 8  # arcs between a relaxation and the best cut, above which branching is not tried
NODES = 50  # of branch and bound, in one component
