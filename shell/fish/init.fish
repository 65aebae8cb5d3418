# A program cannot change its shell, so this function runs the code that two commands print.

function wiz --description 'The environment launcher'
    set -l _wiz_command
    for _wiz_word in $argv
        test "$_wiz_word" = --; and break
        contains -- $_wiz_word -h --help --version; and set _wiz_command help
        contains -- $_wiz_word $_wiz_commands; and set -a _wiz_command $_wiz_word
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
