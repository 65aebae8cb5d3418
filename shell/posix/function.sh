# shellcheck shell=bash disable=SC2154
# The wiz function of bash and zsh. A program cannot change its shell, so this runs the code that two commands print.
# Local names start with _wiz_ too, or they would hide a package's variables.

function wiz {
  local _wiz_word _wiz_known _wiz_command='' _wiz_script
  [[ -x $_wiz_program ]] || eval "$_wiz_renew"
  for _wiz_word in "$@"; do
    case $_wiz_word in --) break ;; -h | --help | --version) _wiz_command=help ;; esac
    for _wiz_known in "${_wiz_commands[@]}"; do
      [[ -n $_wiz_command || $_wiz_word != "$_wiz_known" ]] || _wiz_command=$_wiz_word
    done
  done
  case $_wiz_command in
    activate | deactivate)
      [[ $_wiz_shell != zsh ]] || emulate -L zsh
      _wiz_script=$(_WIZ_SHELL=$_wiz_shell "$_wiz_program" "$@") || return
      eval "$_wiz_script"
      ;;
    allow) _WIZ_SHELL=$_wiz_shell "$_wiz_program" "$@" ;;
    *) "$_wiz_program" "$@" ;;
  esac
}
