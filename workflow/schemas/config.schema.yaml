$schema: https://json-schema.org/draft/2020-12/schema
# docs/generate.py makes docs/reference/settings.md from the descriptions, so links start at that page.
# The description of a setting with a `pattern` is also its error message.
description: The settings of a study, after merging over config/config.yaml.
type: object
additionalProperties: false
properties:
  study:
    description: A study names a folder under results/; use letters, digits, spaces, '.', '_' and '-', and not 'reference'.
    type: string
    pattern: ^(?![Rr]eference$)\w([\w. -]*\w)?$
  paper:
    description: >-
      Whether the study includes the paper. With `false`, it has no theory and no verdicts, and `operators`,
      `dicut.graphs` and `mi.k` are empty unless you set them.
    type: boolean
    default: true
  seed:
    description: The seed that decides every run and all synthetic data.
    type: integer
    minimum: 0
  mirror:
    description: >-
      A local folder with `graphs/`, `gset/` and `no2/`, or a list of such folders. It is searched before
      anything is [downloaded](../reproduce/downloads.md).
    type: [string, array, "null"]
    items: {type: string}
  operators:
    description: >-
      The mutation operators to compare, each inside the (1+1) EA. Give [built-in names](solvers.md#operators),
      or your own as `file.py:function`.
    type: array
    items: {$ref: entry.schema.yaml}
    default: []
  algorithms:
    description: >-
      Further solvers, which run beside the operators on every problem. Give [built-in names](solvers.md#algorithms),
      or [your own](../compare/own_algorithm.md) as `file.py:function`.
    type: array
    items: {$ref: entry.schema.yaml}
    default: []
  formats:
    description: The file formats in which the target `all` draws each figure.
    type: array
    uniqueItems: true
    items: {enum: [pdf, png, svg]}
  dicut:
    description: The experiment on the maximum directed cut, which is the first of the paper's two problems.
    type: object
    additionalProperties: false
    properties:
      graphs:
        description: >-
          The graphs, as paths of [files](../solve/graphs.md), names from `resources/graph_catalog.csv`, or names
          of sets. The sets are `demo` (synthetic), `paper67`, `paper123`, [`facebook90`](../reproduce/downloads.md),
          `mirror` (every graph in the mirror) and `paper67_mirrored` (those of `paper67` that the mirror has, or
          all 67 if it has none of them). An empty list leaves the directed cut out.
        type: array
        items: {type: string, minLength: 1}
        default: []
      leave_out:
        description: >-
          Graphs of `dicut.graphs` and `extra.graphs` to leave out, by name. The word `missing` stands for all that
          would have to be downloaded. The paper's five results [then say so](../reproduce/study.md#if-a-graph-cannot-be-had).
        type: array
        items: {type: string, minLength: 1}
        default: []
      solvers:
        description: >-
          Those of `operators` and `algorithms` that run on the directed cut, by their names in the tables.
          An empty list means all.
        type: array
        uniqueItems: true
        items: {type: string}
        default: []
      direction:
        description: >-
          With `stored`, a line `u v` of a graph's file is the arc from u to v. With `both`, each edge counts
          in both directions.
        enum: [stored, both]
      runs:
        description: The number of runs of each solver on each graph.
        type: integer
        minimum: 1
        maximum: 10000000
      budgets: &budgets
        description: >-
          The numbers of evaluations after which the solvers are compared. One run, as long as the largest
          budget, serves them all. An algorithm that plans by its budget, such as `geometric_annealing`, gets
          separate runs for each budget.
        type: array
        minItems: 1
        items: {type: integer, minimum: 1, maximum: 1000000000000000}
      read: {$ref: graph_reading.schema.yaml}
  mi:
    description: >-
      The experiment on mutual information, which is the paper's second problem. It chooses at most k measuring
      stations whose readings say the most about those of the other stations.
    type: object
    additionalProperties: false
    properties:
      data:
        description: >-
          The stations' time series: `demo` (synthetic), `china2019`, or the path of
          [a file or a folder](../solve/series.md).
        type: string
        minLength: 1
      k:
        description: >-
          The limits on the number of chosen stations. An empty list leaves mutual information out. No limit may
          exceed the number of stations that are kept. That number is known only once the data are prepared, so a
          larger k is refused then: before any run on mutual information, but perhaps after runs on graphs.
        type: array
        items: {type: integer, minimum: 1}
        default: []
      runs:
        description: The number of runs of each solver for each k.
        type: integer
        minimum: 1
        maximum: 10000000
      budgets: *budgets
      min_coverage:
        description: A station is kept only if it has a reading at this share of the times, or more.
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.8
      shrinkage:
        description: >-
          The weight of the identity matrix that is mixed into the stations' correlation matrix Σ. It must be
          above 0 if the data have fewer times than stations.
        type: number
        minimum: 0
        exclusiveMaximum: 1
        default: 0
      read: {$ref: series_reading.schema.yaml}
  suites:
    description: >-
      Further problems to compare the solvers on. Each [suite](../compare/suites.md) has a name of your choice,
      and gets its own tables and figures.
    type: object
    default: {}
    propertyNames:
      description: A suite names folders; use ASCII letters, digits, '_' and '-', and not 'dicut', 'mi' or 'theory'.
      type: string
      pattern: ^(?!(dicut|mi|theory)$)[A-Za-z0-9][A-Za-z0-9_-]*$
    additionalProperties:
      type: object
      additionalProperties: false
      required: [instances]
      properties:
        instances:
          description: The suite's [instances](instances.md). Every suite needs this setting.
          type: array
          items: {$ref: entry.schema.yaml}
        solvers:
          description: >-
            Those of `operators` and `algorithms` that run on this suite, by their names in the tables. An empty
            list means all.
          type: array
          uniqueItems: true
          items: {type: string}
          default: []
        runs:
          description: The number of runs of each solver on each instance.
          type: integer
          minimum: 1
          maximum: 10000000
          default: 30
        budgets: {<<: *budgets, default: [10000, 100000]}
        stop:
          description: >-
            With `budget`, a run may use its whole budget. With `optimum`, it ends as soon as it reaches the known
            optimum of its instance. With `front`, it ends as soon as it has the instance's whole front.
          enum: [budget, optimum, front]
          default: budget
        front:
          description: >-
            Whether each run keeps its [front](../compare/fronts.md): the feasible sets that no other set that it
            evaluated beats in both fitness and cost. `stop: front` and `measure: hypervolume` turn this on.
          type: boolean
          default: false
        measure:
          description: >-
            What [ranks and tests](../compare/comparing.md#how-solvers-are-compared) go by. With `auto`, that is
            the time to the optimum where most runs reach it, and else the fitness. `time` is the time to the
            optimum or, in a suite with fronts, to the whole front.
          enum: [auto, fitness, time, hypervolume]
          default: auto
        reference:
          type: object
          additionalProperties: false
          default: {}
          properties:
            cost:
              description: >-
                The cost up to which [hypervolumes](../compare/fronts.md#the-hypervolume) are measured. With
                `null`, each instance has its own.
              type: [number, "null"]
              exclusiveMinimum: 0
              default: null
            fitness:
              description: The fitness from which hypervolumes are measured. With `null`, each instance has its own.
              type: [number, "null"]
              default: null
        targets:
          description: Further values of the fitness, or of the hypervolume if that is measured, for the tables of [times to a target](../compare/comparing.md).
          type: array
          uniqueItems: true
          items: {type: number}
          default: []
        published:
          type: object
          additionalProperties: false
          default: {}
          properties:
            files:
              description: >-
                CSV files of [published run times](../findings/runtimes.md) to compare this suite's with. The names
                `buzdalov_doerr_2017` and `pbo_2019` stand for two files that come with heavytail.
              type: array
              uniqueItems: true
              items: {type: string, minLength: 1}
              default: []
            unmatched:
              description: >-
                What happens to a published row whose instance or solver the suite lacks. With `skip`, the row is
                left out, and the job's log lists it.
              enum: [refuse, skip]
              default: refuse
  theory: {$ref: theory.schema.yaml}
  download: {$ref: download.schema.yaml}
  figures: {$ref: figures.schema.yaml}
  extra:
    description: >-
      Further runs for the [verdicts on the paper's claims](../reproduce/claims.md). They do not change the study's
      other tables. `config/reference.yaml` uses all three settings.
    type: object
    additionalProperties: false
    default: {}
    properties:
      graphs:
        description: >-
          Further graphs that the verdicts may choose from, such as `[facebook90]`, named as in `dicut.graphs`.
          Only the paper's seven operators run on them, and the other mutation rates of the target `sensitivity`.
        type: array
        items: {type: string, minLength: 1}
        default: []
      controls:
        description: >-
          Whether to make the table of controls, which the first finding then cites. It compares `pmut` with `fmut`
          without its wasted evaluations, and with standard mutation at higher rates.
        type: boolean
        default: false
      runs:
        description: >-
          The number of runs in each job that only `extra.graphs`, `extra.controls` or the target `sensitivity` asks
          for. With `null`, it is the study's own number.
        type: [integer, "null"]
        minimum: 1
        maximum: 10000000
        default: null
