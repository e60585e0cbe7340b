name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # The private engines are made from Debian's packages, and need root, namespaces and a volume that is no overlay.
    container:
      image: debian:bookworm
      options: --privileged --init
      volumes: [/var/tmp, /tmp]
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git maven openjdk-17-jdk-headless zstd
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('**/pom.xml') }}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/test
