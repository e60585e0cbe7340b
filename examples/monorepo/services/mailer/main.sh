#!/bin/sh
# shellcheck source=/dev/null
for library in lib/*.sh; do . "$library"; done
send "$RECIPIENT"
