#!/bin/sh
# Installs and builds what is missing or out of date in a checkout. Standard output is left to the command that follows.
set -eu
cd "$(dirname "$0")/.."
exec >&2

installed=node_modules/.package-lock.json
if [ ! -f "$installed" ] || [ -n "$(find package-lock.json -newer "$installed")" ]; then
  npm ci --include=dev --ignore-scripts --no-audit --no-fund </dev/null
fi
if [ ! -f dist/wiz.cjs ] || [ -n "$(find src shell bin scripts package.json -newer dist/wiz.cjs)" ]; then
  node scripts/build.mjs
fi
