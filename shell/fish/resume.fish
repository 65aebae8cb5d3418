# A shell that starts inside an environment inherits no alias, and its start-up files put their own entries first.
# See src/operations/shell/resume.ts.

# What the start-up files have loaded by themselves is not inherited, unless they are being read again.
set -q _wiz_set_up; and set -g _wiz_own ''
set -g _wiz_set_up
if test -n "$_WIZ_SUBSHELL"; or test -n "$_WIZ_LOADED" -a -z "$_wiz_own"
    # At the first prompt, since start-up files go on after the line that sets wiz up.
    set -g _wiz_due 1
    function _wiz_resume --on-event fish_prompt
        functions -e _wiz_resume
        test -z "$_wiz_due"; or $_wiz_program _shell-start fish | source
        functions -q _wiz_wrap_prompt; and _wiz_wrap_prompt
    end
    # A project's packages may have come along to a folder outside it, so the hook looks.
    set -g _wiz_again 1
    if not status is-interactive; and not set -q _WIZ_ROOT
        $_wiz_program _shell-start fish script | source
    end
end
