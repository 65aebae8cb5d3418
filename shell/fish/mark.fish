# Keeps the name of the loaded environment in the prompt. The user's prompt is left alone until there is a name to show.

function _wiz_mark
    if test -n "$WIZ_PROMPT"; and test -z "$WIZ_NO_PROMPT"
        printf '(%s) ' $WIZ_PROMPT
    end
end

function _wiz_wrap_prompt --on-event fish_prompt
    # Only once: if another tool has wrapped ours since, a second wrapper would call itself.
    if functions -q _wiz_own_prompt; or not functions -q fish_prompt; or not _wiz_mark | string length -q
        return
    end
    functions -c fish_prompt _wiz_own_prompt
    function fish_prompt
        # First, so that it sees the status of the user's command.
        set -l lines (_wiz_own_prompt)
        _wiz_mark
        printf '%s\n' $lines
    end
end
