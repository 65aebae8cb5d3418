#!/bin/sh
# Opens the picker on the example registries in tmux, and draws its screen as docs/picker.svg.
set -eu
cd "$(dirname "$0")/.."
sh scripts/ready.sh

columns=100 rows=27
# A home with a copy of the examples, so that the picture does not show where this checkout is.
home=/tmp/demo
mkdir "$home"
terminal() { tmux -u -f /dev/null -S "$home/tmux" "$@"; }
trap 'terminal kill-server || :; rm -rf "$home"' EXIT

wait_for() {
  tries=0
  until terminal capture-pane -p | grep -q -- "$1"; do
    [ $((tries += 1)) -lt 600 ] || { echo "The picker did not show $1" >&2 && exit 1; }
    sleep 0.1
  done
}

cp -R registries/. "$home"
terminal new-session -d -x "$columns" -y "$rows" -c "$home" -- \
  env -i PATH="$PATH" HOME="$home" TERM=screen-256color LANG=C.UTF-8 \
  WIZ_REGISTRY_PATH="$home/site:$home/department:$home/show" "$PWD/bin/wiz" pick 'maya==2023.*'
wait_for '1 selected'
terminal send-keys m x m Tab C-u x m
wait_for 'package> xm'
wait_for 'Packages.* 6'
wait_for ' x houdini::xmlf'
terminal capture-pane -e -p | node scripts/screen-to-svg.mjs "$columns" >docs/picker.svg
