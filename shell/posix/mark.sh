# shellcheck shell=bash
# Keeps the name of the loaded environment in the prompt of bash or zsh.

_wiz_mark() {
  local last=$? mark=''
  [[ -z ${WIZ_PROMPT-} || -n ${WIZ_NO_PROMPT-} ]] || mark="($WIZ_PROMPT) "
  if [[ -n ${PS1+set} ]]; then
    [[ -z ${_wiz_marked-} || $_wiz_marked == "$mark" ]] || PS1=${PS1/"$_wiz_marked"/}
    [[ $PS1 == *"$mark"* ]] || PS1=$mark$PS1
  fi
  _wiz_marked=$mark
  return "$last"
}
