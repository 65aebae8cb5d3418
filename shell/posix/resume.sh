# shellcheck shell=bash disable=SC2154,SC2034
# A shell that starts inside an environment inherits no alias, and its start-up files put their own entries first.
# See src/operations/shell/resume.ts.

# At the first prompt, since start-up files go on after the line that sets wiz up.
_wiz_resume() {
  local _wiz_status=$?
  [[ -z ${_wiz_due-} ]] || eval "$("$_wiz_program" _shell-start "$_wiz_shell")"
  _wiz_due=''
  return "$_wiz_status"
}

# What the start-up files have loaded by themselves is not inherited, unless they are being read again.
[[ -z ${_wiz_set_up-} ]] || _wiz_own=''
_wiz_set_up=1 _wiz_due=''
if [[ -n ${_WIZ_SUBSHELL-} || (-n ${_WIZ_LOADED-} && -z ${_wiz_own-}) ]]; then
  # A project's packages may have come along to a folder outside it, so the hook looks.
  _wiz_due=1 _wiz_again=1
  if [[ ($- != *i* || -n ${BASH_EXECUTION_STRING-}${ZSH_EXECUTION_STRING-}) && -z ${_WIZ_ROOT-} ]]; then
    eval "$("$_wiz_program" _shell-start "$_wiz_shell" script)"
  fi
fi
