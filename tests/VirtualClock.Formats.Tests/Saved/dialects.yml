schema_version: 2
zone: Europe/Berlin
vdates:
- id: ncrontab
  due:
  - { cron: 0 0 9 * * 1/2, dialect: ncrontab }
- id: crontab
  due:
  - { cron: 10~40 3 * * sat-sun, dialect: crontab, seed: 1 }
- id: kubernetes
  due:
  - { cron: 0 4 */10 * 2, dialect: kubernetes }
- id: github
  due:
  - { cron: 17 3 15 * 1, dialect: github }
- id: aws
  due:
  - { cron: 'cron(0 12 ? * 2 *)', dialect: aws }
