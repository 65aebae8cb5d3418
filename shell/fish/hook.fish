# The folder hook. It starts wiz only if built-in tests show a change. See src/operations/shell/watch.ts.

set -q _wiz_seen; or set -g _wiz_seen (string sub -s 2 -- "$_WIZ_REPLACED")

# Prints the project files and registries at and above the working folder, if there is a project file.
function _wiz_look_around
    set -l files
    set -l registries
    set -l folder (builtin pwd -P | string trim -r -c /)
    while true
        for file in "$folder/"$_wiz_project_files
            test -f $file; and set -a files $file
        end
        test -d "$folder/.wiz/registry"; and set -a registries $folder
        set folder (string replace -r '/[^/]*$' '' -- "$folder"); or break
    end
    set -q files[1]; and printf '%s\n' $files $registries
end

function _wiz_is_unchanged
    test -z "$_wiz_again"; and test "$argv" = "$_wiz_was_around"; or return
    for file in $_wiz_absent
        test -e $file; and return 1
    end
    for file in $_wiz_files
        test -e $file; or return
    end
    # Before 3.6, fish cannot read a file's time.
    if set -q _wiz_files[1]; and not string match -qr '^3\.[0-5]\.' -- $version
        set -l times (builtin path mtime -- $_wiz_files)
        test "$times" = "$_wiz_times"; or return
    end
    return 0
end

function _wiz_hook --on-event fish_prompt
    # In a deleted folder, even sh would complain.
    if set -q _WIZ_SUBSHELL; or not test -d "$PWD"
        return
    end
    set -l _wiz_around (_wiz_look_around)
    _wiz_is_unchanged $_wiz_around; and return
    test -x $_wiz_program; or eval $_wiz_renew
    set -g _wiz_was_around $_wiz_around
    set -g _wiz_again
    set -g _wiz_files
    set -g _wiz_absent
    $_wiz_program _shell-hook fish -- "$_wiz_seen" | source
    # The handler of the mark may have run already.
    functions -q _wiz_wrap_prompt; and _wiz_wrap_prompt
end
