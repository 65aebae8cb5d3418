# shellcheck shell=bash
# Tab completion of wiz for bash.

_wiz_complete() {
  local also reply kind=''
  COMPREPLY=()
  {
    IFS= read -r also || return 0
    while IFS= read -r reply; do COMPREPLY+=("$reply"); done
  } < <(exec "${_wiz_program:-wiz}" _shell-complete bash -- "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case $also in files) kind=-f ;; folders) kind=-d ;; programs) kind=-c ;; *) return 0 ;; esac
  # bash 3.2 has no compopt.
  compopt -o filenames 2>/dev/null || :
  while IFS= read -r reply; do COMPREPLY+=("$reply"); done < <(compgen "$kind" -- "$2")
}

complete -F _wiz_complete wiz
