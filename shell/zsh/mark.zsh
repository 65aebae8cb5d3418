. "$_wiz_code/posix/mark.sh"

_wiz_mark_prompt() {
  emulate -L zsh
  _wiz_mark || :
}

() {
  emulate -L zsh
  typeset -ga precmd_functions
  precmd_functions=(${precmd_functions:#_wiz_mark_prompt} _wiz_mark_prompt)
}
_wiz_mark_prompt
