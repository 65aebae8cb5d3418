# shellcheck shell=sh disable=SC1001,SC2016,SC3043
# A change to a running sh, bash or zsh stands between _wiz_begin and _wiz_finish, so that it is whole or not made.
# A backslash keeps a command from the user's own aliases.

# Under set -a, children would inherit what wiz notes for this shell alone.
case $- in
  *a*) \set +a && _wiz_finish() { \set -a; } ;;
  *) _wiz_finish() { \:; } ;;
esac

# NAME... Whether none is read-only. Plain sh cannot tell, but there a script ends at such a variable.
_wiz_can_set() {
  case ${ZSH_VERSION:+zsh}:${BASH_VERSION:+bash} in
    zsh:*) \eval 'for _wiz_variable; do [[ ${(tP)_wiz_variable-} != *readonly* ]] || \return; done' ;;
    :bash) \local "$@" 2>/dev/null ;;
  esac
}

# NAME... The variables that are about to change.
_wiz_begin() {
  if _wiz_can_set "$@"; then \return 0; fi
  while _wiz_can_set "$1"; do \shift; done
  \printf '%s\n' "wiz: error: $1 is read-only, so this shell stays as it was" \
    'Open a shell in which it is not, or run a command with "wiz use".' >&2
  _wiz_finish
  \return 1
}
