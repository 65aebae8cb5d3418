# A shell that starts inside an environment inherits no alias, and its start-up files put their own entries first.
# See src/operations/shell/resume.ts.

# What the start-up files have loaded by themselves is not inherited, unless they are being read again.
if ($?_wiz_set_up) unset _wiz_own
set _wiz_set_up
if ($?_WIZ_SUBSHELL || ($?_WIZ_LOADED && ! $?_wiz_own)) then
  # A project's packages may have come along to a folder outside it, so the hook looks.
  set _wiz_again = 1
  if ($?prompt && ! $?command) then
    # At the first prompt, since start-up files go on after the line that sets wiz up.
    set _wiz_due = 1
    source $_wiz_code:q/tcsh/take-precmd.tcsh
  else if (! $?_WIZ_ROOT) then
    set _wiz_call = '$_wiz_program:q _shell-start tcsh script'
    eval "`$_wiz_call`"
  endif
endif
