# shellcheck shell=bash disable=SC2016,SC2154

# shellcheck source=shell/posix/resume.sh
. "$_wiz_code/posix/resume.sh"

# mark.bash explains the form.
_wiz_resume_function=_wiz_resume
case $_wiz_due:${PROMPT_COMMAND[*]-} in
  :* | *_wiz_resume_function*) ;;
  *) PROMPT_COMMAND='${_wiz_resume_function-} && :'${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND} ;;
esac
