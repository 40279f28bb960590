schema_version: 2
zone: Europe/Berlin
vdates:
  - id: series
    due:
      - rrule: "FREQ=WEEKLY;BYDAY=MO,WE;COUNT=6"
        start: "2026-01-05 09:30"
        except: ["2026-01-07 09:30", "2026-01-12 08:30 UTC", "2026-01-14"]
      - {rrule: "FREQ=DAILY;COUNT=1", start: "2026-02-01 06:00:15 UTC", offset: 26h}
    omit:
      - {rrule: "FREQ=YEARLY", start: "2020-01-19"}
  - id: "defined zone"
    zone: "Plant [16010101T030000 +0300 +0200 FREQ=YEARLY;BYMONTH=9;BYDAY=1SU | 20260503T020000 +0200 +0300]"
    due:
      - times: ["2026-06-01 09:00", "2026-10-01 09:00 UTC"]
