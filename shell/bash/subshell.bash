# shellcheck shell=bash
# The rc file of the shell that "wiz use" starts.

# shellcheck source=/dev/null
if [ -r ~/.bashrc ]; then . ~/.bashrc; fi
# shellcheck disable=SC1001
\eval "$("$_WIZ_ROOT/bin/wiz" _shell-start bash)"
