# Reads the files that are named, with the user's aliases off: one for "." or "read" would end up in the functions.
() {
  \emulate -L zsh -o no_aliases
  for _wiz_file; do \. "$_wiz_file"; done
} "$@"
