# shellcheck shell=bash disable=SC2016,SC2154

# shellcheck source=shell/posix/resume.sh
. "$_wiz_code/posix/resume.sh"

# mark.bash explains the form.
case $_wiz_due:${PROMPT_COMMAND[*]-} in
  :* | *_wiz_due*) ;;
  *) PROMPT_COMMAND='${_wiz_due-} && :'${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND} ;;
esac
