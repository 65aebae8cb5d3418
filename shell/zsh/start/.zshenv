# The shell that "wiz use" starts finds this through ZDOTDIR. It then reads the user's own files, as it always does.

if (( ${+_WIZ_ZDOTDIR} )); then
  ZDOTDIR=$_WIZ_ZDOTDIR
  unset _WIZ_ZDOTDIR
else
  unset ZDOTDIR
fi

_wiz_start() {
  emulate -L zsh
  [[ -z ${_WIZ_ROOT-} ]] || eval "$("$_WIZ_ROOT/bin/wiz" _shell-start zsh)"
  unfunction _wiz_start
}

# What is due runs just before the first prompt, and so after .zshrc.
if [[ -o interactive ]]; then sched +0 _wiz_start; fi
if [[ -r ${ZDOTDIR-$HOME}/.zshenv ]]; then . "${ZDOTDIR-$HOME}/.zshenv"; fi
if [[ ! -o interactive ]]; then _wiz_start; fi
