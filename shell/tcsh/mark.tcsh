set _wiz_marks
source $_wiz_code:q/tcsh/take-precmd.tcsh
