# The start of the tcsh that `wiz new --capture` runs.
if (-r /etc/csh.cshrc) source /etc/csh.cshrc
if (-r /etc/csh.login) source /etc/csh.login
# Debian's Lmod is in no profile of tcsh.
if (! $?MODULESHOME && -r /usr/share/lmod/lmod/init/cshrc) source /usr/share/lmod/lmod/init/cshrc
# Scripts are written for a shell with a prompt, and many add to it unchecked.
if (! $?prompt) set prompt = '> '
