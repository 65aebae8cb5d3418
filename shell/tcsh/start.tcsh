# Applies the packages again, once the user's start-up files have run.

if ($?_wiz_due) then
  # Written straight between the backquotes, the path would be read as code.
  set _wiz_call = '$_wiz_program:q _shell-start tcsh'
  eval "`$_wiz_call`"
  unset _wiz_due
endif
