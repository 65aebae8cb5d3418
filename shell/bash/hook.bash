# shellcheck shell=bash disable=SC2016,SC2154

# shellcheck source=shell/posix/hook.sh
. "$_wiz_code/posix/hook.sh"

# First, so that the user's own prompt sees what is loaded. mark.bash explains the form.
_wiz_hook_function=_wiz_hook
case ${PROMPT_COMMAND[*]-} in
  *_wiz_hook_function*) ;;
  *) PROMPT_COMMAND='${_wiz_hook_function-} && :'${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND} ;;
esac
