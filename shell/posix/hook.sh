# shellcheck shell=bash disable=SC2154
# The folder hook of bash and zsh. It starts wiz only if built-in tests show a change. See src/operations/shell/watch.ts.

[[ -n ${_wiz_seen+set} || -z ${_WIZ_REPLACED-} ]] || _wiz_seen=${_WIZ_REPLACED#=}

# Sets _wiz_around to the project files and registries at and above the working folder, if there is a project file.
_wiz_look_around() {
  local folder name files='' registries=''
  if [[ ! . -ef ${_wiz_here-} ]]; then
    # Asking for the real path costs a process, and it differs only if a link leads here.
    _wiz_here=$PWD folder=$PWD
    while [[ $folder == /?* && ! -L $folder ]]; do folder=${folder%/*}; done
    [[ -z ${folder#/} ]] || _wiz_here=$(builtin pwd -P)
  fi
  folder=${_wiz_here%/}
  while :; do
    for name in "${_wiz_project_files[@]}"; do
      [[ ! -f $folder/$name ]] || files="$files $folder/$name"
    done
    [[ ! -d $folder/.wiz/registry ]] || registries="$registries $folder"
    [[ $folder == */* ]] || break
    folder=${folder%/*}
  done
  _wiz_around=${files:+$files$registries}
}

# _wiz_files holds each file, then a stamp just before its time and one just after.
_wiz_is_unchanged() {
  local file
  [[ -z ${_wiz_again-} && $_wiz_around == "${_wiz_was_around-}" ]] || return
  for file in ${_wiz_absent[@]+"${_wiz_absent[@]}"}; do
    [[ ! -e $file ]] || return
  done
  set -- ${_wiz_files[@]+"${_wiz_files[@]}"}
  while (($#)); do
    [[ -e $1 && -e $2 && -e $3 && ! $1 -ot $2 && ! $1 -nt $3 ]] || return
    shift 3
  done
}

# Undoes a project's load without a process, if it is the only one and all is as it left it. Nothing on the disk has
# a say in that. src/operations/shell/state.ts describes the records.
_wiz_leave() {
  local _wiz_load=${_WIZ_LOADED-} _wiz_field=$'\037' _wiz_array=-a _wiz_now _wiz_left=${WIZ_PROMPT-}
  local -a _wiz_records _wiz_names
  case $_wiz_load in
    '' | *$'\034\034.') return 0 ;;
    $'2\034\034'*$'\037\034.') [[ -n ${_wiz_parting+set} ]] || return ;;
    *) return 1 ;;
  esac
  [[ $_wiz_shell != zsh ]] || _wiz_array=-A
  IFS=$_wiz_field read -r -d '' "$_wiz_array" _wiz_records <<<"${_wiz_load#*"$_wiz_field"}" || :
  # That takes a temporary file, which a full disk refuses.
  [[ -n ${_wiz_records[*]-} ]] || return
  set -- "${_wiz_records[@]}"
  while (($# > 5)); do
    if [[ $1 != alias ]]; then
      [[ $2 == [A-Za-z_]* && $2 != *[!A-Za-z0-9_]* ]] || return
      eval "_wiz_now=\"\${$2+=}\${$2-}\""
      [[ $_wiz_now == "$4$5" ]] || return
      _wiz_names+=("$2")
    fi
    shift 5
  done
  # shellcheck source=shell/posix/change.sh
  . "$_wiz_code/posix/change.sh" || return
  _wiz_begin "${_wiz_names[@]}" || return 0
  set -- "${_wiz_records[@]}"
  while (($# > 5)); do
    if [[ $1 == alias ]]; then :; elif [[ -n $3 ]]; then export "$2$3"; else unset -v "$2"; fi
    shift 5
  done
  unset -v _WIZ_LOADED
  eval "${_wiz_undo-}"
  _wiz_undo=''
  _wiz_finish
  [[ -z $_wiz_parting ]] || printf '%s\n' "$_wiz_parting$_wiz_left" >&2
}

_wiz_hook() {
  local _wiz_status=$?
  # In a deleted folder, even sh would complain.
  if [[ -z ${_WIZ_SUBSHELL-} && . -ef $PWD ]]; then
    _wiz_look_around
    if ! _wiz_is_unchanged; then
      [[ -x $_wiz_program ]] || eval "${_wiz_renew-}"
      _wiz_was_around=$_wiz_around _wiz_again='' _wiz_files=() _wiz_absent=()
      if [[ -z $_wiz_around ]] && _wiz_leave; then
        _wiz_seen=''
      else
        eval "$("$_wiz_program" _shell-hook "$_wiz_shell" -- "${_wiz_seen:--}")"
      fi
    fi
  fi
  return "$_wiz_status"
}
