# Runs before each prompt: what a new shell needs, the folder hook, the user's precmd, and then the mark.

if ($?_wiz_due) source $_wiz_code:q/tcsh/start.tcsh
if ($?_wiz_hooked && ! $?_WIZ_SUBSHELL && ! $?_wiz_subshell) source $_wiz_code:q/tcsh/check-folder.tcsh
set status = $_wiz_status
_wiz_own_precmd

set _wiz_mark = ''
if ($?_wiz_marks && $?WIZ_PROMPT) then
  if ("$WIZ_PROMPT:q" != '') set _wiz_mark = "($WIZ_PROMPT:q) "
endif
if ($?WIZ_NO_PROMPT) then
  if ("$WIZ_NO_PROMPT:q" != '') set _wiz_mark = ''
endif
# A shell that an earlier wiz set up has the mark's own text in its prompt.
if ($?_wiz_prompt && $?prompt) then
  if ("$prompt:q" == "$_wiz_prompt:q") set prompt = "$_wiz_own_prompt:q"
  unset _wiz_prompt
endif
# The prompt only names the variable, so a copy that somebody puts back later is as true as this one.
if ($?prompt && "$_wiz_mark" != '') then
  if ("$prompt:q" !~ *_wiz_mark*) set prompt = '%${_wiz_mark}'"$prompt:q"
endif
set status = $_wiz_status
