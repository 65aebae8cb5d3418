# shellcheck shell=sh disable=SC2154,SC2086,SC1003
# What a kept plan calls to print the code that loads or unloads packages, in a subshell of bin/wiz.
# It prints what src/operations/shell/loaded.ts would, and at anything unusual it exits with 1, so that Node takes over.
# state.ts there describes the records, and kept-code.ts sets the separators and what else differs between plans.

set -f
_wiz_out='' _wiz_note='' _wiz_changed='' _wiz_aliased='' _wiz_ids='' _wiz_names=''
_wiz_set='export ' _wiz_is='=' _wiz_unset='unset -v ' _wiz_end=$_wiz_newline _wiz_outside="'"
case $_wiz_dialect in
  fish) _wiz_set='set -gx ' _wiz_is=' ' _wiz_unset='set -e -g ' _wiz_outside='' ;;
  tcsh) _wiz_set='setenv ' _wiz_is=' ' _wiz_unset='unsetenv ' _wiz_end=";$_wiz_newline" ;;
esac

_wiz_put() { _wiz_out=$_wiz_out$1$_wiz_end; }

# TEXT. Sets _wiz_text to it as one word of the dialect.
_wiz_quote() {
  _wiz_text="'$1'"
  case $1 in *[\'\\!"$_wiz_newline"]*) ;; *) return 0 ;; esac
  # Cutting a text's start off takes the square of its length, so a state is taken field by field.
  _wiz_text='' IFS=$_wiz_field _wiz_rest=$1$_wiz_field
  for _wiz_rest in $_wiz_rest; do
    _wiz_text=$_wiz_text${_wiz_text:+$_wiz_field}
    : "${_wiz_text:="'"}"
    while :; do
      case $_wiz_dialect in
        fish) _wiz_head=${_wiz_rest%%[\'\\]*} ;;
        tcsh) _wiz_head=${_wiz_rest%%[\'\\!"$_wiz_newline"]*} ;;
        *) _wiz_head=${_wiz_rest%%\'*} ;;
      esac
      [ "$_wiz_head" != "$_wiz_rest" ] || break
      [ "${#_wiz_rest}" -lt 8000 ] || exit 1
      _wiz_rest=${_wiz_rest#"$_wiz_head"}
      # shellcheck disable=SC2016
      case $_wiz_rest in
        \'*) _wiz_name="\\'" ;;
        \\*) _wiz_name='\\' ;;
        !*) _wiz_name='\!' ;;
        *) _wiz_name='${_wiz_newline:q}' ;;
      esac
      _wiz_text=$_wiz_text$_wiz_head$_wiz_outside$_wiz_name$_wiz_outside _wiz_rest=${_wiz_rest#?}
    done
    _wiz_text=$_wiz_text$_wiz_rest
  done
  _wiz_text="$_wiz_text'"
}

# NAME. Sets _wiz_now. Here and below, a value has "=" before it, and is empty if the variable is not set.
_wiz_read() {
  case $1 in
    '' | [0-9]* | *[!A-Za-z0-9_]* | _wiz_*) exit 1 ;;
    # sh sets these by itself, so it cannot tell what the caller had.
    _ | BASH* | GROUPS | HOSTNAME | HOSTTYPE | IFS | LINENO | MACHTYPE | OLDPWD | OPT[EI]* | OSTYPE | POSIXLY_CORRECT | \
      PPID | PS[1-4] | PWD | RANDOM | SHLVL) exit 1 ;;
  esac
  eval "_wiz_now=\${$1+=\$$1}"
}

# NAME VALUE. Changes it here, for what is worked out next.
_wiz_write() {
  if [ -n "$2" ]; then eval "$1=\${2#=}"; else unset "$1"; fi
} 2>/dev/null

# NAME VALUE. Changes it in the shell.
_wiz_export() {
  _wiz_names="$_wiz_names $1"
  if [ -n "$2" ]; then
    _wiz_quote "${2#=}"
    _wiz_out=$_wiz_out$_wiz_set$1$_wiz_is$_wiz_text$_wiz_end
  else
    _wiz_put "$_wiz_unset$1"
  fi
}

# STATE. Sets _wiz_request and _wiz_project to its loads.
_wiz_open() {
  IFS=$_wiz_load
  set -- $1
  [ $# = 0 ] || [ "$#:$1:$4" = 4:2:. ] || exit 1
  _wiz_request=$2 _wiz_project=$3
}

# NAME... Ends with the code that asks again, if the shell has yet to show one of these. See hidden.ts.
_wiz_reveal() {
  case $_wiz_subshell$_wiz_request$_wiz_project in
    *"${_wiz_field}DYLD_"*)
      _wiz_rest=$_wiz_subshell$_wiz_request$_wiz_project _wiz_name='' IFS=$_wiz_field
      for _wiz_word in $_wiz_rest; do
        case $_wiz_name:$_wiz_word in value:DYLD_* | list:DYLD_*) set -- "$@" "$_wiz_word" ;; esac
        _wiz_name=$_wiz_word
      done
      ;;
  esac
  _wiz_hidden=' '
  for _wiz_word; do
    _wiz_read "$_wiz_word"
    case $_wiz_now$_wiz_hidden in =* | *" $_wiz_word "*) continue ;; esac
    _wiz_read "_WIZ_SHOWN_$_wiz_word"
    if [ -n "$_wiz_now" ]; then _wiz_write "$_wiz_word" "${_wiz_now#=}"; else _wiz_hidden="$_wiz_hidden$_wiz_word "; fi
  done
  [ "$_wiz_hidden" != ' ' ] || return 0
  IFS=' '
  for _wiz_word in $_wiz_hidden; do _wiz_show "$_wiz_word"; done
  _wiz_put "$_wiz_again"
  for _wiz_word in $_wiz_hidden; do _wiz_export "_WIZ_SHOWN_$_wiz_word" ''; done
  _wiz_print
}

# LOAD NAME... The proof has checked the caller's variables, which must be those beneath the load too.
_wiz_spares() {
  _wiz_rest=$1
  shift
  for _wiz_name; do
    case $_wiz_rest in *"$_wiz_field$_wiz_name$_wiz_field"*) exit 1 ;; esac
  done
}

# LOAD. Undoes it, if all is still as it left it. _wiz_coming names the variables that are about to be set anyway.
_wiz_drop() {
  [ -n "$1" ] || return 0
  _wiz_changed=1 IFS=$_wiz_field
  set -- $1
  shift
  while [ $# -ge 5 ]; do
    if [ "$1" = alias ]; then
      _wiz_aliased=1
    else
      _wiz_read "$2"
      [ "$_wiz_now" = "$4$5" ] || exit 1
      [ "$2" != WIZ_PROMPT ] || _wiz_dropped=${4#=}
      _wiz_write "$2" "$3"
      case $_wiz_coming in *" $2 "*) ;; *) _wiz_export "$2" "$3" ;; esac
    fi
    shift 5
  done
}

# VALUE. Node may have to put it back, and can read only UTF-8.
_wiz_is_text() { printf %s "$1" | command -p iconv -f UTF-8 -t UTF-8; } >/dev/null 2>&1

# LOAD, without the old values. Sets _wiz_added to it with them.
_wiz_add() {
  _wiz_changed=1 IFS=$_wiz_field
  set -- $1
  _wiz_added=$1$_wiz_field
  shift
  while [ $# -ge 5 ]; do
    if [ "$1" = alias ]; then
      _wiz_aliased=1 _wiz_now=''
    else
      _wiz_read "$2"
      case $_wiz_now in *["$_wiz_load$_wiz_field$_wiz_space"]*) exit 1 ;; esac
      case $_wiz_now in *[![:print:][:cntrl:]]*) _wiz_is_text "$_wiz_now" || exit 1 ;; esac
      _wiz_export "$2" "$4$5"
    fi
    _wiz_added=$_wiz_added$1$_wiz_field$2$_wiz_field$_wiz_now$_wiz_field$4$_wiz_field$5$_wiz_field
    shift 5
  done
}

# NAME WORDS
_wiz_alias() {
  case $1 in '' | *[!A-Za-z0-9_.+-]*) exit 1 ;; esac
  case $_wiz_ids in *" $1 "*) return 0 ;; esac
  _wiz_ids="$_wiz_ids $1 " _wiz_line='' IFS=$_wiz_space
  for _wiz_word in $2; do
    _wiz_quote "$_wiz_word"
    _wiz_line="$_wiz_line $_wiz_text"
  done
  if [ "$_wiz_dialect" = tcsh ]; then
    _wiz_quote "${_wiz_line# }"
    _wiz_line=" $_wiz_text"
  fi
  _wiz_put "$_wiz_define $1$_wiz_line"
}

# Defines the aliases of all that is loaded. An upper load's hide those beneath.
_wiz_aliases() {
  _wiz_put "$_wiz_unalias"
  for _wiz_each in "$_wiz_project" "$_wiz_request" "$_wiz_subshell"; do
    IFS=$_wiz_field
    set -- $_wiz_each
    [ $# = 0 ] || shift
    while [ $# -ge 5 ]; do
      [ "$1" != alias ] || _wiz_alias "$2" "$4"
      shift 5
    done
  done
}

# Leaves in the shell what is loaded now.
_wiz_record() {
  [ -n "$_wiz_changed" ] || return 0
  _wiz_now="=2$_wiz_load$_wiz_request$_wiz_load$_wiz_project$_wiz_load."
  [ -n "$_wiz_request$_wiz_project" ] || _wiz_now=''
  # Some sh count characters, of which the kernel takes fewer.
  _wiz_name='😀'
  [ "${#_wiz_now}" -le $((25000 * ${#_wiz_name})) ] || exit 1
  _wiz_export _WIZ_LOADED "$_wiz_now"
  _wiz_put "$_wiz_own"
  [ -z "$_wiz_aliased" ] || _wiz_aliases
  [ -z "$_wiz_guard" ] || _wiz_out=$_wiz_guard$_wiz_names$_wiz_guarded$_wiz_end$_wiz_out$_wiz_unguard$_wiz_end
}

# LOAD READER. Puts its entries first again, and unless READER is "script", sets its values again. See resume.ts.
_wiz_resume() {
  _wiz_reader=$2 IFS=$_wiz_field
  set -- $1
  [ $# = 0 ] || shift
  while [ $# -ge 5 ]; do
    [ "$1" = alias ] || _wiz_read "$2"
    _wiz_want=$_wiz_now
    case $1:$_wiz_reader:$_wiz_now in
      alias:*) _wiz_aliased=1 ;;
      value:script:*) ;;
      value:* | list:"$_wiz_reader": | list:"$_wiz_reader":=) _wiz_want=$4$5 ;;
      *) _wiz_lead "$4" ;;
    esac
    if [ "$_wiz_want" != "$_wiz_now" ]; then
      _wiz_write "$2" "$_wiz_want"
      _wiz_export "$2" "$_wiz_want"
    fi
    shift 5
  done
}

# ENTRIES. Sets _wiz_want to them, and then the others in _wiz_now.
_wiz_lead() {
  case $_wiz_now: in "$1":*) return 0 ;; esac
  [ "$1" != = ] || return 0
  _wiz_want=$1 _wiz_head=:${1#=}: _wiz_rest=${_wiz_now#=}: IFS=:
  for _wiz_word in $_wiz_rest; do
    case $_wiz_head in *":$_wiz_word:"*) ;; *) _wiz_want=$_wiz_want:$_wiz_word ;; esac
  done
}

# READER FOLDER. All that a new shell needs. FOLDER holds wiz.
_wiz_resume_all() {
  _wiz_each=${_wiz_project:-${_wiz_request:-$_wiz_subshell}}
  case ${WIZ_CONTEXT:+set}:$_wiz_each in :* | set: | *"=$WIZ_CONTEXT$_wiz_field"*) ;; *) exit 1 ;; esac
  for _wiz_each in "$_wiz_subshell" "$_wiz_request" "$_wiz_project"; do _wiz_resume "$_wiz_each" "$1"; done
  if [ -n "$_wiz_subshell" ]; then
    case :$PATH: in *":$2:"*) ;; *) _wiz_export PATH "=${PATH:+$PATH:}$2" ;; esac
  fi
  [ -z "$_wiz_aliased" ] || _wiz_aliases
}

_wiz_print() {
  case $_wiz_dialect:$_wiz_out in
    fish:*) _wiz_put true ;;
    tcsh:*\$\{_wiz_newline:q\}*) _wiz_out=$_wiz_newlines$_wiz_end$_wiz_out ;;
  esac
  [ -z "$_wiz_warns" ] || _wiz_repeat_warnings
  [ -z "$_wiz_note" ] || printf '%s\n' "$_wiz_note" >&2
  printf %s "$_wiz_out"
  exit
}

_wiz_open "${_WIZ_SUBSHELL-}"
_wiz_subshell=$_wiz_request
_wiz_open "${_WIZ_LOADED-}"
