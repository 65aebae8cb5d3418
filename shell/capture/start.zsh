# The start of the zsh that `wiz new --capture` runs.

# STAGE STATUS. Writes the shell's state into the folder $_wiz_capture, whatever options the code has left on.
_wiz_record() {
  [ "$2" = 0 ] || exit "$2"
  (
    emulate -LR zsh
    /usr/bin/env -0 >$_wiz_capture/$1.variables || exit
    print -rN -- "${(@kv)aliases}" >$_wiz_capture/$1.aliases
    print -rN -- "${(@kv)functions}" >$_wiz_capture/$1.functions
    { umask && ulimit -a; } >$_wiz_capture/$1.limits
  ) || exit
}

[[ ! -r /etc/zprofile ]] || source /etc/zprofile
[[ ! -r /etc/zsh/zprofile ]] || source /etc/zsh/zprofile
# On Debian, zsh's profile does not read the one that defines `module`.
(($+functions[module])) || [[ ! -r /etc/profile ]] || emulate sh -c '. /etc/profile'
