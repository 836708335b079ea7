description: >-
  How the [tables of time series](../solve/series.md) in `mi.data` are read. A setting is needed only where a file
  leaves the matter open, and applies to every file of a folder. Unless stated otherwise, `null` means that heavytail
  finds the answer in the file.
type: object
default: {}
additionalProperties: false
properties:
  encoding:
    type: [string, "null"]
    default: null
    description: >-
      The encoding of text without a byte-order mark, such as `gbk` or `cp1252`. With `null` it is UTF-8, since a code
      page is never guessed.
  sheet:
    type: [string, "null"]
    default: null
    description: >-
      The name of the sheet in a workbook, or of the matrix in a MATLAB or NumPy file. With `null`, a workbook's only
      sheet with times is read.
  header_line:
    type: [integer, "null"]
    minimum: 0
    default: null
    description: >-
      The number of the line or row that names the columns, or 0 if there is no header. The columns are then numbered
      from 1, and other settings name them by these numbers. With `null`, the first 100 rows are searched.
  time_column:
    type: [string, integer, array, "null"]
    items: {type: [string, integer]}
    default: null
    description: >-
      The column of times or dates. A list names the parts of the time, from the largest on: the date, or the year,
      month and day, and then the hour and minute.
  station_column:
    type: [string, integer, array, "null"]
    items: {type: [string, integer]}
    default: null
    description: >-
      The column that names each row's station, or a list of columns such as `[County, Site]`. In a name, `*` stands
      for any text.
  station_from_file:
    type: [boolean, string, "null"]
    default: null
    description: >-
      With `true`, a file's name becomes part of its stations' names. A regular expression such as `(.*)_raw` takes
      only a part of the file's name. With `false`, the files share their stations.
  value_column:
    type: [string, integer, array, "null"]
    items: {type: [string, integer]}
    default: null
    description: The column of readings, or a list of such columns. In a name, `*` stands for any text.
  hour_columns:
    type: [boolean, "null"]
    default: null
    description: Whether columns such as `H01`, `1` or `01:00` are the hours of each row's day.
  flag_column:
    type: [string, integer, array, "null"]
    items: {type: [string, integer]}
    default: null
    description: Further columns that say whether a reading is valid. In a name, `*` stands for any text.
  valid_flags:
    type: array
    items: {type: [string, number, boolean]}
    default: []
    description: >-
      All the flags that mark a valid reading, such as `[0, ""]`, where `""` means no flag. An empty list means the
      flags that heavytail knows. If `""` is in the list, a flag may also share the cell of its number, as in `15.6#`
      or `<2`. So `[""]` makes every such cell a gap.
  ignore_columns:
    type: array
    items: {type: [string, integer]}
    default: []
    description: >-
      The names of columns to leave out, such as notes or a mean over stations. In a name, `*` stands for any text.
  where:
    type: object
    default: {}
    description: >-
      The rows that count, by the value or values that they must have in some columns, as in `{AggType: hour, POC: [1,
      2]}`.
  pollutant:
    type: string
    minLength: 1
    default: NO2
    description: The quantity to read, where rows, columns or files hold several quantities.
  decimal:
    enum: [point, comma, null]
    default: null
    description: The decimal mark. With `null`, the numbers of each file must show it.
  missing:
    type: array
    items: {type: [string, number]}
    default: []
    description: Further words or numbers that stand for a missing reading, such as `["<LOD", -200]`.
  genuine:
    type: array
    items: {type: number}
    default: []
    description: Numbers such as -999 or 9999 that look like codes for a missing reading, but are readings.
  date_order:
    enum: [dmy, mdy, ymd, null]
    default: null
    description: >-
      The order of day, month and year in dates such as 05/04/2019. With `null`, the dates must show it. Years of two
      digits always need this setting.
  time_format:
    type: [string, "null"]
    default: null
    description: >-
      The form of unusual times: a [strptime](https://docs.python.org/3/library/datetime.html#format-codes) format for
      one column, `excel` (days since 1899-12-30), or `unix` (seconds since 1970). A table without times
      takes `rows` if each row is the next step, and `columns` if each row is a station and each column the next step.
  timezone:
    type: [string, "null"]
    default: null
    description: >-
      The time zone of times without an offset, such as `Europe/Berlin`. With `null`, the clocks never change.
  step:
    type: [string, "null"]
    pattern: ^[1-9]\d{0,5} ?(s|min|h|d|mo|y)$
    default: null
    description: >-
      The period to average readings over, such as 30s, 15min, 1h, 1d, 1mo, 3mo or 1y. Each period gets the mean of
      the readings from its start up to the next period's. With `null`, the data keep their own step.
  repeated:
    enum: [refuse, mean, first, last]
    default: refuse
    description: What to do where one station has different readings at one time.
