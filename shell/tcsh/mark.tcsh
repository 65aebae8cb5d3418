set _wiz_marks
# Looking at the alias costs a process, so it is not done again straight after hook.tcsh.
if (! $?_wiz_taken) source $_wiz_code:q/tcsh/take-precmd.tcsh
unset _wiz_taken
