# The shell that "wiz use" starts runs this after the user's configuration.

$_WIZ_ROOT/bin/wiz _shell-start fish | source
