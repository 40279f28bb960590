schema_version: 2
zone: Europe/Berlin
vdates:
  - id: heartbeat
    due: [{ every: 15m }]
  - id: backup
    due: [{ cron: "30 2 * * *" }]
  - id: payroll
    due: [{ day: -1, hour: 9 }]
    omit: [{ day_of_week: sat..sun }, { holidays: DE }, { dates: 12-24..12-31 }]
    shift: -1d
