# shellcheck shell=bash
# Keeps the name of the loaded environment in the prompt of bash or zsh.

# Sets _wiz_marked to the mark that is due. _wiz_marks holds all that ever were, since a prompt can come back: a Python
# virtual environment restores the one that it saved, and a child may inherit its parent's.
_wiz_note_mark() {
  _wiz_marked=''
  [[ -z ${WIZ_PROMPT-} || -n ${WIZ_NO_PROMPT-} ]] || _wiz_marked="($WIZ_PROMPT) "
  [[ ${_wiz_marks[*]-} == *"$_wiz_marked"* ]] || _wiz_marks+=("$_wiz_marked")
}

_wiz_mark() {
  local last=$? mark
  _wiz_note_mark
  if [[ -n ${PS1+set} ]]; then
    for mark in ${_wiz_marks[@]+"${_wiz_marks[@]}"}; do
      [[ $mark == "$_wiz_marked" ]] || PS1=${PS1/"$mark"/}
    done
    [[ $PS1 == *"$_wiz_marked"* ]] || PS1=$_wiz_marked$PS1
  fi
  return "$last"
}

_wiz_note_mark
