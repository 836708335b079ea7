# What the headers and cells of tables of time series are known to mean. Every value is text.

# Whole names of columns, by role and in order of preference. Names are compared in lower case, without
# accents, blanks and punctuation, and without what follows a bracket or "//".
columns:
  time: time date datetime timestamp utc datum zeit zeitstempel fecha data 时间 日期 监测时间 datededebut
  # These hold the time if their cells are years or months that look like numbers, such as 2001 or 200104.
  period: date time datum fecha data month period timeperiod yearmonth yyyymm yrmo ym refdate
  year: year yr ano any anno jahr annee yyyy 年
  month: month mes mese monat mois m mm 月
  quarter: quarter qtr quartal trimestre 季度
  day: day dia giorno tag jour d dd 日
  hour: hour hr time stunde uhrzeit zeit heure hora 小时 时间 utchour hourutc hourending timegmt timelocal hh
    starthour
  minute: minute
  calendar: year quarter month day hour minute weekday dayofweek dayofyear dow doy week weekend isweekend
    holiday isholiday season
  # Times that say when a row was written.
  edited: resulttime dateoflastchange lastupdated updatedat createdat modified
  station: >-
    stationid siteid sensorid locationid monitorid stationcode sitecode sensorcode locationcode monitorcode
    station site sensor location monitor stationname sitename sensorname locationname monitorname
    站点编号 监测点编码 站点 站点名称 监测点 messstelle estacion 測站 sitenum sitenumber siteno stationnumber
    stationno aqsid aqssiteid napsid samplingpoint samplingpointid airqualitystationeoicode airqualitystation
    eoicode puntomuestreo stationscode stationsname codesite codestation nomsite estacio stazione
    idsensore codieoi nomestacio
  # These tell stations of one name apart, or name the stations where no other column does.
  area: >-
    statecode countycode county poc provincia municipio province municipality district city town country
    countrycode network
  # The same, but only beside an area: a state may also be "on".
  wider area: state region
  # These name the stations where nothing else does. The last do so only beside one other column.
  coordinate: latitude longitude lat lon long lng
  name: id code name variable
  value: >-
    value reading concentration measurement wert messwert valeur valor 浓度 数值 值 samplemeasurement
    arithmeticmean conc valore averagevalue
  pollutant: >-
    type pollutant parameter species 污染物 測項 parametername parametercode airpollutant pollutantname
    pollutantcode magnitud component komponente compound formula polluant contaminante
    codicontaminant schadstoff stoff inquinante measurand itemcode
  unit: unit units unitsofmeasure unitofmeasure unitofmeasurement einheit unidad unite unitedemesure
  # These count as row numbers only if they do number the rows.
  row number: no nr n id index idx row rowid rownumber record recno unnamed0 x
  # Neither readings, nor a reason for two readings at one time.
  unused: >-
    verification datacapture fkobservationlog mdl uncertainty detectionlimit methodtype methodcode methodname
    datum altitude elevation pm10mask retrospective timezone tz utcoffset revision version comment comments
    remark remarks note notes battery battv battvmin pt08s1 pt08s2 pt08s3 pt08s4 pt08s5

# The first cell of a row that sums up the others.
summaries: total totals sum mean average avg median min max count overall allstations summe gesamt mittelwert 合计 平均 平均值

# The months in English, German, French, Spanish, Italian, Portuguese and Dutch, as regular expressions.
months:
  - jan(uary?|uari|v|vier|eiro)?|jän(ner)?|ene(ro)?|gen(naio)?
  - feb(ruary?|ruari|rero|braio)?|f[ée]v(r|rier|ereiro)?
  - mar(ch|s|zo|ço)?|mär(z)?|mrz|maart|mrt
  - apr(ile?)?|a[vb]r(il)?
  - ma[yi]o?|mag(gio)?|mei
  - jun(e|io?|ho)?|juin|giu(gno)?
  - jul(y|io?|ho)?|juil(let)?|lug(lio)?
  - aug(ust|ustus)?|ao[ûu]t|ago(sto)?
  - sep(t|tember|tembre|tiembre)?|set(tembre|embro)?
  - o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?
  - nov(ember|embre|iembre|embro)?
  - de[cz](ember|embro)?|déc(embre)?|dic(iembre|embre)?

# Times that need the setting `time_format`: its value, and a regular expression for the usual cells.
time formats:
  unix: 1\d{9}(\.\d+)?
  excel: '[34]\d{4}([.,]\d+)?'
  "%Y%m": (19|20)\d\d(0[1-9]|1[0-2])
  "%Y.%m": (19|20)\d\d\.(0[1-9]|1[0-2])
  "%Y": (19|20)\d\d
  "%b-%y": '[A-Za-z]{3}-\d\d'

# The rest are regular expressions for words within a name, in which punctuation has become single blanks.
pollutants:
  NOx: no ?x( ?as ?no2)?|(nitrogen oxides|oxides of nitrogen)( as nitrogen dioxide)?|stickoxide
  NO2: no ?2|nitrogen ?dioxide|stickstoffdioxid|dioxido de nitrogeno|dioxyde d azote|biossido di azoto|二氧化氮
  NO: nitric ?oxide|nitrogen ?monoxide|stickstoffmonoxid
  O3: o3|臭氧
  SO2: so2|sul(ph|f)ur ?dioxide|schwefeldioxid|二氧化硫
  CO: carbon ?monoxide|kohlenmonoxid|一氧化碳
  CO2: co2|carbon ?dioxide
  PM2.5: pm ?2 ?5|fine particulate matter|particulate matter 2 5
  PM10: pm ?10|particulate matter 10
  PM1: pm ?1( 0)?
  C6H6: c6h6|benzene|benzol
  NH3: nh3|ammonia
  CH4: ch4|methane
  H2S: h2s
  BC: black ?carbon
  NMHC: nmhc
  VOC: t?vocs?
weather:
  temperature: temp|temperatur[ea]?|t ?(air|avg|mean|min|max|2 ?m)|tmp[cf]|air ?(temp|tc)|ptemp|t ?out|°c|°f|deg ?c|温度|气温
  humidity: rh|rh ?out|(relative)?humidity|humid|r(el)?hum|(luft)?feucht(e|igkeit)|humedad|humidite|umidita|湿度
  dew point: dewp|dwpt|dew ?point|taupunkt|d2m
  pressure: pres|pressure|pressione?|presion|bar ?press?|baro|m?slp|luftdruck|hpa|气压
  wind speed: wind ?(speed|spd|gusts?|vel(ocity)?|ms|kmh|kph|mph|[uv])|vitesse du vent|wspm|wspd|wpgt|windgeschwindigkeit|风速
  wind direction: wind ?(dir(ection)?|deg)|direction du vent|wdir|cbwd|windrichtung|风向
  rain: rainfall|precip(itation)?|prcp|pioggia|niederschlag|rain mm|snow ?(fall|depth)|降水量?
  sunshine: radiation|irradiance|(solar|global) ?rad|w m ?2|sunshine|tsun|cloud ?cover|visibility|uv index
  boundary layer: p?blh|mixing height
  traffic: traffic (count|volume|flow)
# Words that may as well be a part of a station's name, as in "Denver CO" and "Wind River". They count as a whole
# name, or where another column differs in just that word. A statistic is not the quantity that it is made from.
doubtful:
  NO: "no"
  CO: co
  O3: ozone?|ozono
  temperature: t|^(t[ad2]|at|tmp)$
  humidity: ah|hum|^rh2m?$
  pressure: bp|press|^p$
  wind speed: ws|wind|iws|^([uv]10|ws10m?|vv|ff|vi?ento)$
  wind direction: wd|^(dv|wd10m?)$
  rain: rain|^(rf|rr|snow)$
  sunshine: ^(sr|solar|uv|clouds?)$
  statistic: aqi|8 ?h|24 ?h|max|min|sd|std|stdev|raw|count|index|uncertainty
# Those of them that count only beside other weather.
weak: ta td t2 at tmp p u10 v10 vv ff dv rf rr snow sr solar uv cloud clouds
# Words that add nothing to a quantity or a flag.
filler:
  - &concentration "[μumn]g ?m ?3|pp[bm]v?"
  - "[μu]m|mm|pct|percent|m s"
  - hourly|1 ?hr?|mean|avg|value|conc|concentration|measured|measurement|data|code|is
  - particulate matter|air|ambient|rel|relative|outdoor
# The units of pollutants. Beside them, a column in another unit is no station.
concentration: *concentration

# The numbers that stand for a pollutant, by the name of their column.
pollutant codes:
  pollutant: &eea {1: SO2, 5: PM10, 7: O3, 8: NO2, 9: NOx, 10: CO, 20: C6H6, 38: "NO", 6001: PM2.5}
  pollutantcode: *eea
  magnitud: &spain {1: SO2, 6: CO, 7: "NO", 8: NO2, 9: PM2.5, 10: PM10, 12: NOx, 14: O3, 30: C6H6}
  codicontaminant: *spain
  parametercode: &epa
    {42101: CO, 42401: SO2, 42601: "NO", 42602: NO2, 42603: NOx, 44201: O3, 81102: PM10, 88101: PM2.5}
  parameter: *epa

# Columns of flags: words in their names, and whole cells in lower case. What `flag` lists holds for all kinds.
flags:
  validity: # the EEA's, where 2 to 4 are valid with a remark
    names: validity|validite
    valid: "[1-4]|true|y|yes"
    invalid: -1|-99|0|false|n|no
  valid:
    names: valid(ated|ation|o|e|ez|ita)?|gultig(keit)?|usable|ok
    valid: 1|true|t|y|yes|ja|oui|si
    invalid: -1|0|false|f|n|no|nein|non
  hourly: # Madrid's, beside each hour
    names: "[vfq]\\d\\d?"
    valid: t
    invalid: n
  qualifier: # the US EPA's: null data qualifiers void a reading, and the others remark on it
    names: qualifiers?|null (data )?code
    valid: ([1-79]|[ir][a-z]|e|j|md|nd|qx|sx)( - .*)?
    invalid: (a[a-z]|b[a-n]|cs|da|ec|sa|sc|tc|ts|xx|1c)( - .*)?
  attributes: # NOAA's: flags of measurement, quality and source; in monthly files, after a count of missing days
    names: attributes
    valid: '[^,]*, ?,(\w?(,\d{4}|,)?|,\w)'
    invalid: '[a-z]?,[dgik-or-twxz],\w?(,\d{4}|,)?'
  status: # UK-AIR's: ratified, verified, provisional and not verified, perhaps before the unit
    names: status
    valid: "[rp]\\*?|[rvpn]\\*? ([μµum]g|pp).*|ratified|provisional|verified|preliminary|final"
    invalid: offline
  flag:
    names: flags?|flg|qc|qa|qaqc|qf|qc ?level|quality|qualite|qualitat|invalid|rejected|error|missing|mask
    valid: "|0|v|ok|good|valid|pass|normal|false"
    invalid: invalid|not valid|bad|fail(ed)?|error|fault|missing|calibration|maintenance

gaps:
  words: >-
    na n/a n.a. n.a nan -nan <na> null none nil missing nodata nd n.d. n/d k.a. 缺测 缺失 无 - -- --- . .. ... ? / \n
    #n/a #na #nv #n/d #null! #div/0! #value! #num! #ref!
  codes: -999 -999.9 -999.99 -9999 -9999.9 -9999.99 -99999 -999999
  # Numbers that often mark a gap, but may be readings.
  suspects: -?9{3,}(\.9+)?|-?([1-8])\2{3,}|-99(\.9+)?|-200|-?3276[78]|65535
  # How a title declares one.
  declared:
    - (?:missing|invalid|no.?data|fill.?value)[a-z_ ]{0,25}[:=, ] *(-\d+\.?\d*|9{3,}\.?\d*)(?![\d.]* ?(?:%|for |=))
    - (?<!\d)(-\d+\.?\d*|\b9{3,}\.?\d*) *(?:=|for|means|marks|indicates|denotes) (?:an? )?(?:missing|invalid|no data|gap)

# Settings that a publisher's files imply, by a part of their title or header.
publishers:
  PT08.S1(CO): {missing: "-200", date_order: dmy} # UCI Air Quality
  supplied by UK-AIR: {date_order: dmy}
