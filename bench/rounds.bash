#!/usr/bin/env bash
# Times commands from a small parent, which costs far less to fork than Node does. Each line of the file that is named
# is "LABEL<tab>PREPARATION<tab>COMMAND". Prints "LABEL MICROSECONDS" for each.
set -eu
while IFS=$'\t' read -r label preparation command <&3; do
  eval "$preparation"
  eval "words=($command)"
  started=${EPOCHREALTIME/[.,]/}
  # shellcheck disable=SC2154
  "${words[@]}" </dev/null >/dev/null 2>&1 3<&- || { echo "failed: $command" >&2 && exit 1; }
  echo "$label $((${EPOCHREALTIME/[.,]/} - started))"
done 3<"$1"
