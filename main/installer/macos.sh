#!/bin/sh
# The command line, run by Electron as Node. Without a command it opens the window.
app=$(dirname "$(readlink -f "$0")")/../..
ELECTRON_RUN_AS_NODE=1 exec "$app/MacOS/dtxscope" "$app/Resources/app.asar.unpacked/dist/cli/dtxscope.js" "$@"
