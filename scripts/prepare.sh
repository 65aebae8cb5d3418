#!/bin/sh
# Builds the package for npm. For a global install from git, npm runs this in a clone that has none of the build's tools.
set -eu
cd "$(dirname "$0")/.."

if [ ! -d node_modules/esbuild ] || [ ! -d node_modules/typescript ]; then
  # The options of the npm around us arrive as variables, and would make this install a global one too.
  npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts --no-audit --no-fund </dev/null >&2
fi
node scripts/build.mjs --types
