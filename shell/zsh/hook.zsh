. "$_wiz_code/posix/hook.sh"

_wiz_hook_prompt() {
  emulate -L zsh
  _wiz_hook || :
}

# First, so that the user's own prompt sees what is loaded.
() {
  emulate -L zsh
  typeset -ga precmd_functions
  precmd_functions=(_wiz_hook_prompt ${precmd_functions:#_wiz_hook_prompt})
}
