# shellcheck shell=bash disable=SC1001,SC1090
# Reads the files that are named, with the user's aliases off: one for "." or "read" would end up in the functions.
_wiz_expands=''
if \shopt -q expand_aliases; then _wiz_expands=1; fi
\shopt -u expand_aliases
for _wiz_file; do . "$_wiz_file"; done
[[ -z $_wiz_expands ]] || shopt -s expand_aliases
