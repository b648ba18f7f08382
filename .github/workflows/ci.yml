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
      - name: Install PostgreSQL, PgBouncer, Caddy and nginx
        run: |
          sudo apt-get update
          # Keeps the packages from starting their services. Caddy's and nginx's would both want port 80.
          sudo systemctl mask caddy nginx pgbouncer
          sudo apt-get install --yes --no-install-recommends postgresql pgbouncer caddy nginx-light fonts-dejavu-core
      - run: .ci/run
        env:
          # The runner's image comes with Chrome.
          THICKET_BROWSER: /usr/bin/google-chrome

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      COMPOSE_PROFILES: caddy
    steps:
      - uses: actions/checkout@v4
      - name: Build the image, start it, and wait for its health check to pass
        run: docker compose up --build --wait --wait-timeout 180
      # For localhost, Caddy signs the certificate itself.
      - name: Ask the health check through Caddy
        run: curl --fail --insecure --retry 5 --retry-all-errors https://localhost/healthz
      - run: docker compose exec -T thicket thicket check
      - if: failure()
        run: docker compose logs
