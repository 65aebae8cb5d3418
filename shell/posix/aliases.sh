# shellcheck shell=sh disable=SC1001
# Takes out the aliases that wiz defined before, and defines _wiz_alias for the new ones. For sh, bash and zsh.
# A backslash keeps a command from the user's own aliases.

\eval "${_wiz_undo-}"
_wiz_undo=''

# Sets _wiz_text to a command line that runs these words.
_wiz_command_line() {
  _wiz_text='\command'
  for _wiz_word; do
    _wiz_text="$_wiz_text '"
    while case $_wiz_word in *\'*) ;; *) \false ;; esac do
      _wiz_text="$_wiz_text${_wiz_word%%\'*}'\\''"
      _wiz_word=${_wiz_word#*\'}
    done
    _wiz_text="$_wiz_text$_wiz_word'"
  done
}

# NAME WORD... In bash and zsh it is a function, which also works in a script. Plain sh could not restore one.
# shellcheck disable=SC3028,SC3044
_wiz_alias() {
  _wiz_name=$1 _wiz_old_alias='' _wiz_old_function=''
  shift
  _wiz_command_line "$@"
  if \alias "$_wiz_name" >/dev/null 2>&1; then
    _wiz_old_alias=$(\alias ${ZSH_VERSION:+-L} "$_wiz_name")
    _wiz_old_alias="\\alias ${_wiz_old_alias#alias }"
    \unalias "$_wiz_name"
  fi
  case ${BASH_VERSION-}${ZSH_VERSION-}:${SHELLOPTS-}: in
    :* | *:posix:*)
      # shellcheck disable=SC2139
      \alias "$_wiz_name=$_wiz_text"
      ;;
    *)
      _wiz_old_function="\\unset -f $_wiz_name 2>/dev/null || :"
      if \typeset -f "$_wiz_name" >/dev/null; then _wiz_old_function=$(\typeset -f "$_wiz_name"); fi
      \eval "function $_wiz_name { $_wiz_text \"\$@\"; }"
      ;;
  esac
  _wiz_undo="$_wiz_undo
\\unalias $_wiz_name 2>/dev/null || :
$_wiz_old_function
$_wiz_old_alias"
}
