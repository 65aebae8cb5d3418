# shellcheck shell=sh
# The functions that a plan calls, inside bin/wiz.

_wiz_say() {
  _wiz_label=$2
  if [ -t 2 ] && [ -z "${NO_COLOR-}" ] && [ "${TERM-}" != dumb ]; then _wiz_label="\\033[$1m$2\\033[0m"; fi
  printf 'wiz: %b %s\n' "$_wiz_label" "$3" >&2
}

_wiz_warn() { _wiz_say 33 warning: "$1"; }

# A kept plan replaces these two.
_wiz_is_new() { :; }
_wiz_repeat_warnings() { :; }

# STAMP SKIPPED. Prints something if a folder or definition has changed since the stamp's time, outside SKIPPED.
_wiz_find_newer() {
  LC_ALL=C command -p find . -type d \( -name '.?*' -o -path "./$2" \) -prune \
    -o -cnewer "$1" \( -type d -o -name '*.json' ! -name '.[_#]*' \) -print -quit || echo failed
}

# REGISTRY STAMP [LETTERS]. A second find takes the folders at the top whose names start with one of the letters.
_wiz_unchanged() {
  _wiz_newer=$(
    exec 2>/dev/null
    command cd -P "$1" || exit
    if [ -n "$3" ]; then _wiz_find_newer "$2" "[!$3]*" & fi
    _wiz_find_newer "$2" "${3:+[$3]*}"
    wait
  ) && [ -z "$_wiz_newer" ]
}

# STATUS PROGRAM CAUSE NEXT-STEP
_wiz_refuse() {
  _wiz_say 31 error: "$(printf %s "$2" | LC_ALL=C command -p tr '\000-\037\177' '[?*]'): $3"
  printf '%s\n' "$4" >&2
  exit "$1"
}

# PROGRAM SEARCH-PATH HINT. Exits as a shell would if the program cannot be run.
_wiz_check() {
  case $1 in */*) _wiz_rest=: ;; *) _wiz_rest=$2: ;; esac
  _wiz_found=''
  while [ -n "$1" ] && [ -n "$_wiz_rest" ]; do
    _wiz_folder=${_wiz_rest%%:*} _wiz_rest=${_wiz_rest#*:}
    _wiz_file=${_wiz_folder:+$_wiz_folder/}$1
    [ -f "$_wiz_file" ] && [ -x "$_wiz_file" ] && return
    [ -f "$_wiz_file" ] && _wiz_found=${_wiz_found:-$_wiz_file}
  done
  [ -z "$_wiz_found" ] || _wiz_refuse 126 "$_wiz_found" "permission denied" "Make it executable with chmod +x."
  case $1 in
    */*)
      [ ! -e "$1" ] || _wiz_refuse 126 "$1" "it is not a program" "Name an executable file."
      _wiz_refuse 127 "$1" "no such file" "Check the path."
      ;;
  esac
  _wiz_refuse 127 "$1" "command not found" "$3"
}

# NAMES ASSIGNMENT... PROGRAM ARG... Passes on those of the caller's variables that NAMES lists between spaces.
_wiz_exec_clean() {
  _wiz_names=$1
  shift
  set -f
  IFS='
'
  # A shell sets some variables of its own, so only this listing tells what the caller exported.
  for _wiz_name in $(export -p); do
    case $_wiz_name in "export "*=* | "declare -x "*=*) ;; *) continue ;; esac
    _wiz_name=${_wiz_name%%=*}
    _wiz_name=${_wiz_name##* }
    case $_wiz_name in *[!A-Za-z0-9_]*) continue ;; LC_*) _wiz_listed='LC_*' ;; *) _wiz_listed=$_wiz_name ;; esac
    case $_wiz_names in
      *" $_wiz_listed "* | *" $_wiz_name "*) eval "set -- \${$_wiz_name+\"$_wiz_name=\$$_wiz_name\"} \"\$@\"" ;;
    esac
  done
  exec /usr/bin/env -i -- "$@"
}
