# Runs once in the shell that "wiz use" starts, after the user's rc file.

if ($?_WIZ_SUBSHELL) then
  $_WIZ_ROOT:q/bin/wiz shell-start tcsh | source /dev/stdin
endif
