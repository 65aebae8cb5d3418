# Has precmd.tcsh run before each prompt. It runs the user's own precmd, of which tcsh allows only one.

set _wiz_text = "`alias precmd`"
if ("$_wiz_text:q" !~ *_wiz_code*) then
  alias _wiz_own_precmd 'set status = $status'
  if ($%_wiz_text > 0) alias _wiz_own_precmd $_wiz_text:q
  alias precmd 'set _wiz_status = $status; if (! -x $_wiz_program:q && $?_wiz_renew) eval '\''eval $_wiz_renew:q'\''; source $_wiz_code:q/tcsh/precmd.tcsh'
endif
