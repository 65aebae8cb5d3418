. "$_wiz_code/posix/resume.sh"

_wiz_resume_prompt() {
  emulate -L zsh
  precmd_functions=(${precmd_functions:#_wiz_resume_prompt})
  _wiz_resume || :
}

typeset -ga precmd_functions
[[ -z $_wiz_due ]] || precmd_functions=(_wiz_resume_prompt ${precmd_functions:#_wiz_resume_prompt})
