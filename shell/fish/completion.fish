# Tab completion of wiz for fish.

function _wiz_complete
    set -l token (commandline -ct)
    set -l line (commandline -cp)
    set -l replies (wiz _shell-complete fish -- "$line" 2>/dev/null)
    string join \n -- $replies[2..-1]
    switch "$replies[1]"
        case files
            __fish_complete_path $token
        case folders
            __fish_complete_directories $token
        case programs
            complete -C "$token"
    end
end

complete -c wiz -e
complete -c wiz -f -k -a '(_wiz_complete)'
