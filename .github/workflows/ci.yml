name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      matrix:
        # The oldest that Thicket runs on, and that of its Docker image.
        node: ['20.19', '24']
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # The scripts install these themselves only as root. The tests start their own servers, on free ports.
      - name: Install PostgreSQL, PgBouncer and nginx
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends postgresql pgbouncer nginx-light fonts-dejavu-core
      - run: .ci/run
        env:
          # The runner's image comes with Chrome.
          THICKET_BROWSER: /usr/bin/google-chrome
