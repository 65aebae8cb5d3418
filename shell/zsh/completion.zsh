#compdef wiz
# Tab completion of wiz for zsh, with compinit or without.

_wiz_complete() {
  local -a replies
  replies=("${(@f)$(wiz _shell-complete zsh -- "${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)}")
  local also=$replies[1] before=$compstate[nmatches]
  shift replies
  _describe -t wiz wiz replies
  case $also in
    files) _files ;;
    folders) _files -/ ;;
    programs) _command_names -e ;;
  esac
  (( compstate[nmatches] > before ))
}

_wiz_compctl() {
  emulate -L zsh
  local line cursor
  read -l line
  read -ln cursor
  reply=("${(@f)$(wiz _shell-complete fish -- "${line[1,cursor-1]}" 2>/dev/null)}")
  reply=(${${reply[2,-1]}%%$'\t'*})
}

# zsh takes "foo[" for the start of a subscript, and "foo[a]" for a pattern. With a backslash it is a word.
_wiz_tab() {
  () {
    emulate -L zsh -o extended_glob
    local line=${LBUFFER##*[;&|]} word=${LBUFFER##* }
    [[ $line == \ #wiz\ * && $line != *\ --\ * && $word == [[:alnum:]_.:+-]##\[[[:alnum:]_.-]# ]] || return 0
    # A word inside quotes that are still open needs none.
    [[ ${${(z)line}[-1]} == "$word" ]] && LBUFFER=${LBUFFER%\[*}\\[${word#*\[}
  }
  # Tab fails whenever it has nothing to add.
  setopt local_options no_err_exit
  zle "$_wiz_own_tab"
}

# At the first prompt, since compinit and key bindings may come later in the rc file.
_wiz_register() {
  emulate -L zsh
  precmd_functions=(${precmd_functions:#_wiz_register})
  if (( ${+functions[compdef]} )); then compdef _wiz_complete wiz; else compctl -K _wiz_compctl + -f wiz; fi
  [[ -z $_wiz_own_tab && -o zle ]] || return 0
  typeset -g _wiz_own_tab=${"$(bindkey '^I')"##* }
  zle -N _wiz_tab
  bindkey '^I' _wiz_tab
}

if [[ ${funcstack[1]-} == _wiz ]]; then
  _wiz_complete
else
  precmd_functions+=(_wiz_register)
fi
