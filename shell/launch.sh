# shellcheck shell=sh disable=SC2154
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

# REGISTRY STAMP PATTERN FOLDER... The same for some folders, their entries, and in those the names that match.
_wiz_part_unchanged() {
  _wiz_newer=$(
    exec 2>/dev/null
    command cd -P "$1" || exit
    _wiz_stamp=$2 _wiz_pattern=$3
    shift 3
    LC_ALL=C command -p find -L "$@" -maxdepth 2 \( ! -path '*/*/*' -o -name "$_wiz_pattern" \) \
      -cnewer "$_wiz_stamp" -print -quit
  ) && [ -z "$_wiz_newer" ]
}

# COUNT -e TEXT... Whether that many lines of the mount table have one of the texts.
_wiz_has_mounts() {
  _wiz_mounts=$1
  shift
  [ "$(LC_ALL=C command -p grep -cF "$@" /proc/self/mounts 2>/dev/null)" = "$_wiz_mounts" ]
}

# STATUS PROGRAM CAUSE NEXT-STEP
_wiz_refuse() {
  _wiz_say 31 error: "$(printf %s "$2" | LC_ALL=C command -p tr '\000-\037\177' '[?*]'): $3"
  printf '%s\n' "$4" >&2
  exit "$1"
}

# FILE. A carriage return becomes part of the interpreter's name or option, and the system then reports a missing file.
_wiz_check_first_line() {
  # sh reads a byte at a time, which is too slow for programs that cannot have this fault.
  case $1 in /usr/bin/* | /usr/sbin/* | /bin/* | /sbin/*) return 0 ;; esac
  { IFS='' read -r _wiz_line <"$1"; } 2>/dev/null
  case $_wiz_line in '#!'*[[:cntrl:]]) ;; *) return 0 ;; esac
  case $_wiz_line in *"$(printf '\r')") ;; *) return 0 ;; esac
  # Perl, Python and "env -S" pass over it in their options.
  case $_wiz_line in *"sh -"*) ;; *" -"*) return 0 ;; esac
  _wiz_refuse 126 "$1" "its first line ends in CRLF, as Windows writes it" "Save it with LF line endings, or run dos2unix on it."
}

# PROGRAM SEARCH-PATH HINT. Exits as a shell would if the program cannot be run.
_wiz_check() {
  case $1 in */*) _wiz_rest=: ;; *) _wiz_rest=$2: ;; esac
  _wiz_found=''
  while [ -n "$1" ] && [ -n "$_wiz_rest" ]; do
    _wiz_folder=${_wiz_rest%%:*} _wiz_rest=${_wiz_rest#*:}
    _wiz_file=${_wiz_folder:+$_wiz_folder/}$1
    [ -f "$_wiz_file" ] || continue
    [ -x "$_wiz_file" ] && _wiz_check_first_line "$_wiz_file" && return
    _wiz_found=${_wiz_found:-$_wiz_file}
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

# The caller's values must not show in ps, so env gets them through its environment, and only their names through -S.
# _wiz_passed names the caller's variables. _wiz_carried names _wiz_1, _wiz_2 and so on, which each hold a NAME=VALUE.
_wiz_passed='' _wiz_carried='' _wiz_carriers='' _wiz_carrier=_wiz_0

# NAME=VALUE... Fails if one is near Linux's limit, so that Node can say which packages made it.
_wiz_carry() {
  _wiz_fits=true
  for _wiz_entry; do
    _wiz_carrier=_wiz_$((${_wiz_carrier#_wiz_} + 1))
    eval "$_wiz_carrier=\$_wiz_entry"
    _wiz_carriers="$_wiz_carriers $_wiz_carrier" _wiz_carried="$_wiz_carried \${$_wiz_carrier}"
    [ "${#_wiz_entry}" -lt 131000 ] || _wiz_fits=false
  done
  "$_wiz_fits"
}

# The library path with which a wiz inside can start this Node: the one that shell/node.sh starts it with.
_wiz_carry_node_libraries() {
  _wiz_entry=${LD_LIBRARY_PATH-}
  [ -z "${_WIZ_NODE-}" ] || [ -z "${WIZ_CONTEXT-}" ] || _wiz_entry=${_WIZ_NODE_LIBRARIES-}
  [ -z "$_wiz_entry" ] || _wiz_carry "_WIZ_NODE_LIBRARIES=$_wiz_entry"
}

# sh drops or resets some variables as it starts, such as bash's exported functions. Linux still has them as they came.
# This carries those for which the plan's _wiz_passes holds.
_wiz_recover() {
  { _wiz_lost=$(LC_ALL=C command -p sed -znE "
    /^(IFS|OPTIND|OLDPWD|PPID|LINENO|RANDOM|PS[124]|SHELLOPTS|BASHOPTS)=/!{ /^[A-Za-z_][A-Za-z0-9_]*=/d; }
    s/'/'\\\\''/g
    s/^[^=]+=.*/_wiz_carry_passing '&';/p"); } 2>/dev/null </proc/self/environ || return 0
  eval "$_wiz_lost"
}

_wiz_carry_passing() { ! _wiz_passes "${1%%=*}" || _wiz_carry "$1"; }

# Unsets each of the caller's variables for which the plan's _wiz_passes does not hold.
_wiz_clean() {
  _wiz_others=''
  set -f
  IFS=$_wiz_newline
  # A shell sets some variables of its own, so only this listing tells what the caller exported.
  for _wiz_name in $(export -p); do
    case $_wiz_name in "export "*=* | "declare -x "*=*) ;; *) continue ;; esac
    _wiz_name=${_wiz_name%%=*}
    _wiz_name=${_wiz_name##* }
    case $_wiz_name in '' | [0-9]* | *[!A-Za-z0-9_]* | _wiz_* | OPTIND) continue ;; esac
    if _wiz_passes "$_wiz_name"; then
      # The line may be part of another variable's value.
      eval "_wiz_passed=\$_wiz_passed\${$_wiz_name+' $_wiz_name=\${$_wiz_name}'}"
    else
      _wiz_others="$_wiz_others$IFS$_wiz_name"
    fi
  done
  # shellcheck disable=SC2086
  command unset -v $_wiz_others 2>/dev/null
}

# ARG... Becomes env. If the kernel refuses, it says why, with the plan's _wiz_largest.
_wiz_become_env() {
  trap '_wiz_refuse 1 "the command" "its arguments and variables together are too large for the kernel" "$_wiz_largest"' EXIT
  # shellcheck disable=SC3044
  [ -z "${BASH_VERSION-}" ] || shopt -s execfail 2>/dev/null
  command exec /usr/bin/env "$@"
}

# START NAME=VALUE... PROGRAM ARG... START is -i for a clean one, and else empty.
_wiz_exec() {
  _wiz_start=$1 IFS=' '
  shift
  for _wiz_name in $_wiz_carriers; do
    export "${_wiz_name?}"
    _wiz_start="$_wiz_start -u $_wiz_name"
  done
  _wiz_become_env -S "$_wiz_start --$_wiz_passed$_wiz_carried" "$@"
  exit
}

# The same for an env that has no -S, as in BusyBox and CentOS 7. What sh cannot unset reaches the program.
_wiz_exec_plainly() {
  _wiz_start=${1:+-u SHLVL} IFS=' '
  shift
  for _wiz_name in $_wiz_carriers; do eval "export \"\$$_wiz_name\""; done
  # shellcheck disable=SC2086
  _wiz_become_env $_wiz_start -- "$@"
  exit
}
