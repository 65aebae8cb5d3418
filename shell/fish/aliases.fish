# Takes out the aliases that wiz defined before, and defines _wiz_alias for the new ones.

for _wiz_name in (string match -v '' -- $_wiz_undo)
    functions -e $_wiz_name
    if functions -q _wiz_shadowed_$_wiz_name
        functions -c _wiz_shadowed_$_wiz_name $_wiz_name
        functions -e _wiz_shadowed_$_wiz_name
    end
end
set -g _wiz_undo

function _wiz_alias --argument-names name
    set -l words $argv[2..-1]
    functions -e _wiz_shadowed_$name
    functions -q $name; and functions -c $name _wiz_shadowed_$name
    function $name --inherit-variable words --description "wiz: $words"
        command $words $argv
    end
    set -ga _wiz_undo $name
end
