# NAME TEXT. Defines an alias that unalias.tcsh can take out again.

unalias _wiz_shadowed_$1
set _wiz_text = "`alias $1`"
if ($%_wiz_text > 0) alias _wiz_shadowed_$1 $_wiz_text:q
alias $1 $argv[2]:q
set _wiz_undo = ($_wiz_undo $1)
