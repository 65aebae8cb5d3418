# shellcheck shell=sh disable=SC2154,SC2086
# What a kept plan calls to complete a plain word. A function that fails leaves the line to Node.
# See src/cli/commands/shell/kept-completion.ts.

# START LINE [PIECE]. Sets _wiz_word to the word under the cursor, _wiz_command to the first one after START, and
# _wiz_between to those between the two. The variable that tcsh sets has the line if there is no word for it.
_wiz_read_line() {
  _wiz_rest=${2-${COMMAND_LINE-}}
  case $_wiz_rest in "$1"*) _wiz_rest=" ${_wiz_rest#"$1"}" ;; *) return 1 ;; esac
  case $_wiz_rest in *[!A-Za-z0-9_.:=\ -]* | *" -- "*) return 1 ;; esac
  _wiz_word=${_wiz_rest##* } _wiz_rest=${_wiz_rest% *}
  _wiz_rest=${_wiz_rest# }
  _wiz_piece=${3-$_wiz_word} _wiz_command=${_wiz_rest%% *}
  _wiz_between=${_wiz_rest#"$_wiz_command"}
  case $_wiz_word in *=*) return 1 ;; esac
  [ -n "$_wiz_command" ] || [ -z "$_wiz_between" ]
}

# FLAGS COUNT. Whether each word between is one of the flags, or else no option while COUNT is "many".
_wiz_only() {
  _wiz_name=$1 _wiz_count=$2
  IFS=' '
  for _wiz_rest in $_wiz_between; do
    case $_wiz_rest in
      -*) case $_wiz_name in *" $_wiz_rest "*) ;; *) return 1 ;; esac ;;
      *) [ "$_wiz_count" = many ] || return ;;
    esac
  done
}

# HEADING LINES. Prints the lines that start with the word, as the dialect spells it, and ends.
_wiz_offer() {
  set -f
  if [ "$_wiz_dialect" = zsh ]; then
    _wiz_rest=$_wiz_word _wiz_word=''
    while case $_wiz_rest in *:*) ;; *) false ;; esac do
      _wiz_word=$_wiz_word${_wiz_rest%%:*}\\: _wiz_rest=${_wiz_rest#*:}
    done
    _wiz_word=$_wiz_word$_wiz_rest
  fi
  [ "$_wiz_dialect" = bash ] || _wiz_piece=$_wiz_word
  IFS=$_wiz_newline _wiz_out=$1
  if [ -z "$_wiz_word$_wiz_piece" ]; then
    _wiz_out=$1$2
  else
    for _wiz_rest in $2; do
      case $_wiz_rest in "$_wiz_word"*) _wiz_out=$_wiz_out$_wiz_piece${_wiz_rest#"$_wiz_word"}$IFS ;; esac
    done
  fi
  printf %s "${_wiz_out:-$IFS}"
  exit
}
