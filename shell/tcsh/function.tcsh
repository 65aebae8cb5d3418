# What the wiz alias runs. A program cannot change its shell, so this runs the code that two commands print.

# $argv:q would drop an empty word, so _wiz_line spells each word for the shell to expand later.
set _wiz_line = '$_wiz_program:q' _wiz_command = '' _wiz_in_head = 1 _wiz_at = 1
while ($_wiz_at < $#argv)
  @ _wiz_at++
  set _wiz_line = "$_wiz_line:q ''"'$argv['$_wiz_at']:q'
  set _wiz_word = "+$argv[$_wiz_at]:q"
  if ("$_wiz_word:q" == +--) set _wiz_in_head = 0
  if (! $_wiz_in_head) continue
  if ("$_wiz_word:q" == +-h || "$_wiz_word:q" == +--help || "$_wiz_word:q" == +--version) set _wiz_command = help
  foreach _wiz_known ($_wiz_commands)
    if ("$_wiz_command" == '' && "$_wiz_word:q" == +$_wiz_known) set _wiz_command = $_wiz_known
  end
end

if ("$_wiz_command" == allow) set _wiz_line = "(setenv _WIZ_SHELL tcsh; $_wiz_line:q)"
if ("$_wiz_command" == activate || "$_wiz_command" == deactivate) then
  set _wiz_line = 'eval "`$_wiz_call`"' _wiz_call = "setenv _WIZ_SHELL tcsh; $_wiz_line:q"' || echo set status = $status'
endif
eval $_wiz_line:q
