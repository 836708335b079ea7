description: >-
  How figures, LaTeX tables and the study's page [show the results](../compare/comparing.md). Changing these settings
  redraws them, and repeats no run and no CSV table.
type: object
default: {}
additionalProperties: false
properties:
  solvers:
    description: >-
      The solvers to show, in this order. An empty list shows all, in the order of the settings. Ranks, tests and the
      best values in bold remain those of all the study's solvers.
    type: array
    uniqueItems: true
    items: {type: string}
    default: []
  labels:
    description: >-
      The text to show for a solver, an instance or a family such as `pmut`, as in `{rls: RLS}`. A formula goes
      between dollar signs, and `\$` is a dollar sign itself.
    type: object
    propertyNames: {type: string}
    additionalProperties: {type: string, minLength: 1}
    default: {}
  colours:
    description: >-
      The colour of a solver, by name or as a quoted code, as in `{rls: teal, umda: "#0072B2"}`.
    type: object
    propertyNames: {type: string}
    additionalProperties: {type: string}
    default: {}
  width:
    description: >-
      The width of the figures in inches. With `null` it is 6.5, and 5.2 or 5.8 for the plots of the paper's Figure 2.
      Below 5 inches, text is set in 7 points and panels are rearranged. The figures of theory and sensitivity keep
      their width.
    type: [number, "null"]
    minimum: 3
    maximum: 20
    default: null
  titles:
    description: Whether a figure has its title. The titles of its panels always stay.
    type: boolean
    default: true
  notes:
    description: Whether the explanation below a figure or a LaTeX table is printed.
    type: boolean
    default: true
