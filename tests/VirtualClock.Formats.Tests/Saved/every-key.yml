schema_version: 2
zone: Europe/Berlin
vdates:
  - id: entry
    due:
      - {day: -1, hour: 9}
    omit:
      - {day_of_week: sat..sun}
    begin: "2026-01-01T00:00:00+01:00"
    end: {year: 2026..2030}
    shift: -1d
    max_shifts: 5
    max_shift: 96h
    "on": -5m
    dst: literal
    jitter: "1.5s"
    jitter_seed: seed
    coalesce: true
    duration: 1h30m
    flags: [finance, "no"]
    parallel: 2
    priority: -3
    fixed: true
    depends_on: [rules]
    deadline: {hour: 18}
    stagger: 10m
  - id: rules
    due:
      - {year: 2026, month: jan..jun, day: "1,15", week: 1..53/2, day_of_year: 1...100, location: "+05:30"}
      - {hour: true, minute: false, second: 3, millisecond: 4, nanosecond: 4000500, default_match: false}
      - {cron: "H 2 * * *", dialect: cronos, seed: 7}
      - {every: 6h, phase: 15m}
      - {every: 2w, from: "2026-01-05", at: "09:00"}
      - {dates: "12-24..12-31, 2026-04-03"}
      - {holidays: DE-BY}
      - {nth: -1, weekday: monday, month: may}
      - {season: summer, hemisphere: southern}
      - {solstice: june}
      - {equinox: march, at: "12:00:30"}
      - {sun: sunset, latitude: 52.52, longitude: 13.4, offset: -20m}
    shift: null
    "on": true
  - id: temporal
    zone: UTC
    due:
      - temporal:
          timezoneData: VFppZgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAQAAAAQAABwgAABFRVQA
          timezoneName: Office
          structuredCalendar:
            - second:
                - {start: 0}
              minute:
                - {start: 0}
              hour:
                - {start: 1, end: 5, step: 2}
              dayOfMonth:
                - {start: 1, end: 31}
              month:
                - {start: 1, end: 12}
              year:
                - {start: 2026}
              dayOfWeek:
                - {start: 0, end: 6}
              comment: "odd hours"
          cronString: ["0 12 * * mon"]
          calendar:
            - {second: "0", minute: "0", hour: "9-17/4", dayOfMonth: "*", month: "*", year: "*", dayOfWeek: mon-fri, comment: "office hours"}
          interval:
            - {interval: 50400s, phase: 10800s}
          excludeCalendar:
            - {second: "0", minute: "0", hour: "*", dayOfMonth: "*", month: aug, year: "*", dayOfWeek: "*"}
          excludeStructuredCalendar:
            - second:
                - {start: 0}
              minute:
                - {start: 0}
              hour:
                - {start: 0}
              dayOfMonth:
                - {start: 1, end: 5, step: 2}
              month:
                - {start: 1, end: 12}
              dayOfWeek:
                - {start: 0, end: 6}
          startTime: "2026-01-01T00:00:00Z"
          endTime: "2027-01-01T00:00:00Z"
          jitter: 30s
    shift: 24h
