# The folder hook. It starts wiz only if built-in tests show a change. See src/operations/shell/watch.ts.

# In a deleted folder, even sh would complain.
if (-F . == -F $cwd:q) then
  if ("$_wiz_pwd:q" != "$cwd:q") then
    # Asking for the real path costs processes, and it differs only if a link leads here.
    set _wiz_pwd = "$cwd:q" _wiz_here = "$cwd:q" _wiz_folder = "$cwd:q"
    while ("$_wiz_folder:q" =~ /?* && ! -l "$_wiz_folder:q")
      set _wiz_folder = "$_wiz_folder:h:q"
    end
    if ("$_wiz_folder:q" =~ /?*) then
      set _wiz_here = "`/bin/pwd -P`"
    endif
  endif

  set _wiz_around = '' _wiz_registries = '' _wiz_folder = "$_wiz_here:q/."
  while ("$_wiz_folder:q" =~ */*)
    set _wiz_folder = "$_wiz_folder:h:q"
    # A statement costs tcsh far more than a test does, so one of them passes over a folder that has nothing.
    if (! (-e "$_wiz_folder:q/.wiz" || -e "$_wiz_folder:q/wiz.toml" || -e "$_wiz_folder:q/.wizrc" || \
        -e "$_wiz_folder:q/.wizrc.json" || -e "$_wiz_folder:q/.wizrc.yaml" || -e "$_wiz_folder:q/package.json")) continue
    foreach _wiz_name ($_wiz_project_files)
      if (-f "$_wiz_folder:q/$_wiz_name") set _wiz_around = "$_wiz_around:q $_wiz_folder:q/$_wiz_name"
    end
    if (-d "$_wiz_folder:q/.wiz/registry") set _wiz_registries = "$_wiz_registries:q $_wiz_folder:q"
  end
  if ("$_wiz_around:q" != '') set _wiz_around = "$_wiz_around:q$_wiz_registries:q"

  if ("$_wiz_around:q" != "$_wiz_was_around:q") set _wiz_again = 1
  foreach _wiz_file ($_wiz_absent:q)
    if (-e $_wiz_file:q) set _wiz_again = 1
  end
  set _wiz_at = 0
  foreach _wiz_file ($_wiz_files:q)
    @ _wiz_at++
    if (-M $_wiz_file:q != $_wiz_times[$_wiz_at]) set _wiz_again = 1
  end

  if ("$_wiz_again" != '') then
    set _wiz_was_around = "$_wiz_around:q" _wiz_again = '' _wiz_files = () _wiz_absent = ()
    set _wiz_call = '$_wiz_program:q _shell-hook tcsh -- "$_wiz_seen"'
    eval "`$_wiz_call`"
  endif
endif
