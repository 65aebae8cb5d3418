# Takes out the aliases that wiz defined, and puts back those that they shadowed.

if (! $?_wiz_undo) set _wiz_undo = ()
foreach _wiz_name ($_wiz_undo)
  unalias $_wiz_name
  set _wiz_text = "`alias _wiz_shadowed_$_wiz_name`"
  if ($%_wiz_text > 0) alias $_wiz_name $_wiz_text:q
  unalias _wiz_shadowed_$_wiz_name
end
set _wiz_undo = ()
