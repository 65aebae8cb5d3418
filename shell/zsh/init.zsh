_wiz_shell=zsh
. "$_wiz_code/posix/function.sh"
