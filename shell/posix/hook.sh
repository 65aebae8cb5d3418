# shellcheck shell=bash disable=SC2154
# The folder hook of bash and zsh. It starts wiz only if built-in tests show a change. See src/operations/shell/watch.ts.

# Sets _wiz_around to the project files and registries at and above the working folder, if there is a project file.
_wiz_look_around() {
  local folder name files='' registries=''
  [[ . -ef ${_wiz_here-} ]] || _wiz_here=$(builtin pwd -P)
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

_wiz_is_unchanged() {
  local file
  [[ -z ${_wiz_again-} && $_wiz_around == "${_wiz_was_around-}" ]] || return
  for file in ${_wiz_absent[@]+"${_wiz_absent[@]}"}; do
    [[ ! -e $file ]] || return
  done
  for file in ${_wiz_files[@]+"${_wiz_files[@]}"}; do
    [[ -e $file && (-z $_wiz_newest || ! $file -nt $_wiz_newest) ]] || return
  done
  [[ -z ${_wiz_newest-} || (-e $_wiz_newest && ! $_wiz_first -ot $_wiz_oldest) ]]
}

_wiz_hook() {
  local _wiz_status=$?
  # In a deleted folder, even sh would complain.
  if [[ -z ${_wiz_subshell-} && . -ef $PWD ]]; then
    _wiz_look_around
    if ! _wiz_is_unchanged; then
      _wiz_was_around=$_wiz_around _wiz_again='' _wiz_files=() _wiz_absent=() _wiz_newest=''
      eval "$("$_wiz_program" _shell-hook "$_wiz_shell" "${_wiz_seen-}")"
    fi
  fi
  return "$_wiz_status"
}
