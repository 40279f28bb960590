service: digest

provider:
  name: aws

custom:
  morning: cron(0 7 ? * MON-FRI *)

functions:
  send:
    handler: send.run
    events:
      - schedule:
          method: scheduler
          rate: ${self:custom.morning}
          timezone: America/Chicago
  purge:
    handler: purge.run
    events:
      - http: DELETE /old
      - schedule: cron(45 4 1 * ? *)
