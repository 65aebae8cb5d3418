# Runs before each prompt: the folder hook, the user's precmd, and then the mark.

if ($?_wiz_hooked && ! $?_wiz_subshell) source $_wiz_code:q/tcsh/check-folder.tcsh
set status = $_wiz_status
_wiz_own_precmd

set _wiz_mark = ''
if ($?_wiz_marks && $?WIZ_PROMPT && ! $?WIZ_NO_PROMPT) then
  set _wiz_mark = "($WIZ_PROMPT:q) "
endif
if (! $?_wiz_marked) set _wiz_marked = '' _wiz_prompt = '' _wiz_own_prompt = ''
if ($?prompt && "$_wiz_mark$_wiz_marked" != '') then
  # A prompt that differs from the one that was marked is the user's new one.
  if ("$prompt:q" != "$_wiz_prompt:q") set _wiz_own_prompt = "$prompt:q"
  set prompt = "$_wiz_mark$_wiz_own_prompt:q"
  set _wiz_prompt = "$prompt:q" _wiz_marked = "$_wiz_mark"
endif
set status = $_wiz_status
