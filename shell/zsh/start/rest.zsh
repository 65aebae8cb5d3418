# Reads the start-up files that by-input.sh kept zsh from, in zsh's own order.

\setopt rcs
_wiz_system=$_WIZ_ZSH_FILES
\unset _WIZ_ZSH_FILES
\typeset +x PS1
if [[ -o interactive ]]; then
  \setopt zle prompt_cr prompt_sp no_hist_ignore_space
  PS1=${PS1:-'%m%# '}
fi
if [[ -r ${ZDOTDIR-$HOME}/.zshenv ]]; then \. "${ZDOTDIR-$HOME}/.zshenv"; fi
if [[ -o interactive && -o rcs && -o global_rcs && -r $_wiz_system/zshrc ]]; then \. "$_wiz_system/zshrc"; fi
if [[ -o interactive && -o rcs && -r ${ZDOTDIR-$HOME}/.zshrc ]]; then \. "${ZDOTDIR-$HOME}/.zshrc"; fi
if [[ -o interactive && -n ${HISTFILE-} ]]; then \fc -R; fi
() {
  \emulate -L zsh
  \eval "$("$_WIZ_ROOT/bin/wiz" _shell-start zsh)"
}
