# Keeps the name of the loaded environment in the prompt. The user's prompt is left alone until there is a name to show.

function _wiz_mark
    if test -n "$WIZ_PROMPT"; and test -z "$WIZ_NO_PROMPT"
        printf '(%s) ' $WIZ_PROMPT
    end
end

# The prompt may have been defined anew since, or wrapped by another tool, which then calls our earlier wrapper.
function _wiz_wrap_prompt --on-event fish_prompt
    if not _wiz_mark | string length -q; or not functions -q fish_prompt
        return
    end
    functions fish_prompt | string match -q '*_wiz_mark*'; and return
    set -ga _wiz_prompts _wiz_prompt_(count $_wiz_prompts)
    set -l _wiz_inner $_wiz_prompts[-1]
    functions -c fish_prompt $_wiz_inner
    function fish_prompt --inherit-variable _wiz_inner
        # First, so that it sees the status of the user's command.
        set -l lines ($_wiz_inner)
        set -l mark (_wiz_mark)
        string replace -q -- "$mark" '' "$lines"; or printf %s $mark
        printf '%s\n' $lines
    end
end
