# A program cannot change its shell, so this function runs the code that two commands print.

function _wiz_function --description 'The environment launcher'
    test -x $_wiz_program; or eval $_wiz_renew
    set -l _wiz_command
    for _wiz_word in $argv
        test "$_wiz_word" = --; and break
        builtin contains -- $_wiz_word -h --help --version; and set _wiz_command help
        builtin contains -- $_wiz_word $_wiz_commands; and set -a _wiz_command $_wiz_word
    end
    switch "$_wiz_command[1]"
        case activate deactivate
            _WIZ_SHELL=fish $_wiz_program $argv | source
            return $pipestatus[1]
        case allow
            _WIZ_SHELL=fish $_wiz_program $argv
        case '*'
            $_wiz_program $argv
    end
end

function _wiz_define --on-event fish_postexec
    functions -e wiz
    functions -c _wiz_function wiz
end
_wiz_define

# fish cannot run a function in the background, so a line with a lone & gets the program itself.
function _wiz_make_way --on-event fish_preexec
    if string match -qr '(?<![&<>|])&(?![&>|])' -- $argv; and not string match -q '*activate*' -- $argv
        command -q wiz; and functions -e wiz
    end
end
