# shellcheck shell=bash disable=SC2016,SC2154,SC2178,SC2128

# shellcheck source=shell/posix/mark.sh
. "$_wiz_code/posix/mark.sh"

# Last, because a theme may set PS1 anew at each prompt. A child that inherits PROMPT_COMMAND has no such function, so
# the name is in a variable; and "&& :" passes the status on without tripping set -e.
_wiz_mark_function=_wiz_mark
case ${PROMPT_COMMAND[*]-} in
  *_wiz_mark_function*) ;;
  *)
    if [[ -n ${PROMPT_COMMAND[1]-} ]]; then
      PROMPT_COMMAND+=('${_wiz_mark_function-} && :')
    else
      PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'${_wiz_mark_function-} && :'
    fi
    ;;
esac
