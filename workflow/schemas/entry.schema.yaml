description: A solver or an instance, by its name alone or with parameters. A list of values is a sweep.
type: [string, object]
minLength: 1
additionalProperties: false
required: [use]
properties:
  use: {type: string, minLength: 1}
  with: {type: object, holdsParameters: true}  # their functions, and not this schema, say what they take
