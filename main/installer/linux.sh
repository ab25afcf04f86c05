#!/bin/sh
# The command line, run by Electron as Node. Without a command it opens the window.
app=$(dirname "$(readlink -f "$0")")
# An AppImage adds this by itself where the sandbox cannot start. dtxscope says so instead, and uses a browser.
if [ "$1" = --no-sandbox ]; then shift; fi
ELECTRON_RUN_AS_NODE=1 exec "$app/dtxscope-window" "$app/resources/app.asar.unpacked/dist/cli/dtxscope.js" "$@"
