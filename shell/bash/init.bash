# shellcheck shell=bash disable=SC2154
_wiz_shell=bash
# shellcheck source=shell/posix/function.sh
. "$_wiz_code/posix/function.sh"
