name: Bundles
on:
  workflow_dispatch:
  push:
    tags: ["v*"]

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/launch.py test -q
      - run: python packaging/launch.py bundle
      - name: Run the bundle from another folder
        run: |
          cp -a dist/MaintOpt "$RUNNER_TEMP/"
          cd "$RUNNER_TEMP"
          ./MaintOpt/maintopt-gui --self-test
      # An archive keeps the links and the permission to run.
      - run: tar -czf "MaintOpt-${{ runner.os }}.tar.gz" -C dist MaintOpt
      - uses: actions/upload-artifact@v4
        with:
          name: MaintOpt-${{ runner.os }}
          path: MaintOpt-*.tar.gz
