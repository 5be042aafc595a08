name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The oldest system that Gatehouse supports. The linters' findings differ between versions.
    container:
      image: debian:12
      # ThreadSanitizer turns address randomisation off, which Docker's usual filter forbids.
      options: --init --security-opt seccomp=unconfined --shm-size 1g
    timeout-minutes: 90
    steps:
      # Without git, the checkout is no repository, and the tests of the packages clone it.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
