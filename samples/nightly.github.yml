name: Nightly
on:
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * 1-5"
    - cron: "30 2 * * 0"
      timezone: America/New_York
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - run: dotnet test
        if: ${{ github.event_name == 'schedule' }}
