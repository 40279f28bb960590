schema_version: 2
zone: Europe/Berlin
vdates:
  - id: heartbeat
    due: [{ every: 5s }]
  - id: payroll
    due: [{ day: -1, hour: 9 }]
    omit: [{ day_of_week: sat..sun }, { holidays: DE }]
    shift: -1d
