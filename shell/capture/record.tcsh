# Writes the shell's state into the files that start with $_wiz_stage.
/usr/bin/env -0 > "$_wiz_stage.variables"
alias > "$_wiz_stage.aliases"
(umask; limit) > "$_wiz_stage.limits"
