description: The [experiments on the paper's theorems](../reproduce/theory.md), which are in its §3 to §5.
type: object
default: {}
additionalProperties: false
properties:
  operators:
    description: >-
      The operators to study. Your own operators from the top-level `operators` join them. An empty list leaves all
      theory out.
    type: array
    items: {$ref: entry.schema.yaml}
    default: []
  runs:
    description: The number of runs of each simulation, and of each randomized algorithm on each small instance.
    type: integer
    minimum: 1
    maximum: 10000000
    default: 30
  simulation_limit:
    description: OneMax and Jump are also simulated where their exact expected time is at most this many evaluations.
    type: integer
    minimum: 0
    default: 100000
  onemax:
    type: object
    default: {}
    additionalProperties: false
    properties:
      n:
        description: The numbers of bits of OneMax. An empty list leaves OneMax out.
        type: array
        uniqueItems: true
        items: {type: integer, minimum: 2, maximum: 2000}
        default: [10, 20, 50, 100, 200]
  jump:
    type: object
    default: {}
    additionalProperties: false
    properties:
      n:
        description: The numbers of bits of Jump. An empty list leaves Jump out.
        type: array
        uniqueItems: true
        items: {type: integer, minimum: 3, maximum: 2000}
        default: [10, 20, 50]
      m:
        description: >-
          The widths of Jump's gap in `runtimes.csv`. Each is combined with every n that is at least as large. An
          empty list leaves Jump out.
        type: array
        uniqueItems: true
        items: {type: integer, minimum: 1}
        default: [2, 3, 5, 9]
  guarantees:
    type: object
    default: {}
    additionalProperties: false
    properties:
      n:
        description: >-
          The numbers of elements of the small instances on which the approximation guarantees are tested. All 2ⁿ sets
          are enumerated, so the memory doubles with each element, up to 0.8 GB. An empty list leaves the guarantees
          out.
        type: array
        uniqueItems: true
        items: {type: integer, minimum: 4, maximum: 24}
        default: [8, 12, 16]
      instances:
        description: The number of random instances of each problem and size.
        type: integer
        minimum: 1
        default: 1
      budget:
        description: The number of evaluations that each run may use.
        type: integer
        minimum: 1
        maximum: 1000000000000000
        default: 1000
      epsilon:
        description: >-
          The ε in the guaranteed ratio 1/3 − ε/n, in the theorems' bounds on the time, and in the local searches.
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.1
