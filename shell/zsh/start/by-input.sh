# shellcheck shell=sh
# ZSH. Starts it for "wiz use" where the system's zshenv sets ZDOTDIR, which then cannot lead to a file of ours.
# zsh reads only that zshenv by itself. Its first line of input gives it the real input back, and reads the rest.

if [ -t 0 ]; then set -- "$1" -i +o zle +o promptcr +o promptsp -o histignorespace; fi
PS1='' exec "$@" -f 9<&0 <<'END'
 \exec <&9 9<&-; \. "$_WIZ_ROOT/shell/zsh/start/rest.zsh"
END
