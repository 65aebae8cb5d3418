set _wiz_hooked
if (! $?_wiz_pwd) then
  set _wiz_pwd = '' _wiz_was_around = '' _wiz_seen = '' _wiz_files = () _wiz_absent = () _wiz_times = ()
  if ($?_WIZ_REPLACED) then
    set _wiz_seen = $_WIZ_REPLACED:s/=//:q
  endif
endif
if (! $?_wiz_again) set _wiz_again = ''
source $_wiz_code:q/tcsh/take-precmd.tcsh
set _wiz_taken
