name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    name: Electron on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npx install-electron

      - name: Let Electron start its sandbox
        if: runner.os == 'Linux'
        run: |
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox

      - name: All tests, with the window in Electron
        # One window at a time, so that each has the keyboard.
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a -s "-screen 0 1920x1080x24"' || '' }} npm test -- --maxWorkers=1
        env:
          DTXSCOPE_REQUIRE_ELECTRON: 1

      - name: Installers
        run: npm run installers
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false

      - name: The installers' command line
        run: |
          case "$RUNNER_OS" in
            Linux) command=release/linux-unpacked/dtxscope ;;
            macOS) command=release/mac-arm64/dtxscope.app/Contents/Resources/bin/dtxscope ;;
            Windows) command=release/win-unpacked/bin/dtxscope.cmd ;;
          esac
          "$command" analyze --fail-on never samples/bursts-ahs-faults.pcap.gz | grep sid-update-missing

      - uses: actions/upload-artifact@v4
        with:
          name: dtxscope-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.zip
            release/*.dmg
            release/*.AppImage
            release/*.deb
