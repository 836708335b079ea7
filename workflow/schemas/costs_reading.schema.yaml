description: How a [file of costs](../solve/constraints.md#costs) is read. Most files need none of these settings.
type: object
additionalProperties: false
properties:
  label_column:
    type: [integer, string, "null"]
    minimum: 1
    default: null
    description: The column of the labels, by its name or by its number from 1.
  cost_column:
    type: [integer, string, "null"]
    minimum: 1
    default: null
    description: The column of the costs, by its name or by its number from 1.
  header_line:
    type: [integer, "null"]
    minimum: 0
    default: null
    description: The line that names the columns, or 0 if there is none.
  decimal:
    enum: [point, comma, null]
    default: null
    description: The decimal mark. The other mark then separates thousands.
  sheet:
    type: [string, "null"]
    default: null
    description: The sheet of a workbook.
  encoding:
    type: [string, "null"]
    default: null
    description: The encoding of a text file that is not UTF-8 or UTF-16, such as `cp1252`.
