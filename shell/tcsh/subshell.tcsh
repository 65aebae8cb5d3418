# Runs once in the shell that "wiz use" starts, after the user's rc file.

if ($?_WIZ_SUBSHELL) then
  # Written straight between the backquotes, the path would be read as code.
  set _wiz_call = '$_WIZ_ROOT:q/bin/wiz _shell-start tcsh'
  eval "`$_wiz_call`"
endif
