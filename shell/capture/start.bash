# shellcheck shell=bash disable=SC2154
# The start of the bash that `wiz new --capture` runs.

# STAGE STATUS. Writes the shell's state into the folder $_wiz_capture, whatever options the code has left on.
_wiz_record() {
  [ "$2" = 0 ] || exit "$2"
  (
    set +euvx
    IFS=$'\n'
    set -f
    /usr/bin/env -0 >"$_wiz_capture/$1.variables" || exit
    for name in $(compgen -a); do
      text=$(alias -- "$name")
      eval "text=${text#*=}"
      printf '%s\0' "$name" "$text"
    done >"$_wiz_capture/$1.aliases"
    for name in $(compgen -A function); do
      text=$(declare -f -- "$name")
      text=${text#*\{}
      printf '%s\0' "$name" "${text%\}*}"
    done >"$_wiz_capture/$1.functions"
    { umask && ulimit -a; } >"$_wiz_capture/$1.limits"
  ) || exit
}

shopt -s expand_aliases
# shellcheck disable=SC1091
[ ! -r /etc/profile ] || . /etc/profile
