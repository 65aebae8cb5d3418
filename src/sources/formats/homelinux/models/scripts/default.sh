# shellcheck shell=bash disable=SC2154,SC2034
# The step library. src/operations/recipes/steps/script.ts sets the variables, loads this file, and then calls the recipe's steps.
# It keeps to bash 3.2, which macOS has.

# Configure scripts and make use the low descriptors.
exec 19<&3 3<&-

# Descriptor 4 ends when wiz does. If wiz is killed outright, the steps must not go on filling the prefix.
({ read -r <&4 || kill -KILL -- "-$$"; } &)
exec 4<&-

# Has wiz itself do something, and leaves the answer in _wiz_answer. wiz reports a refusal.
_wiz_ask() {
  local verdict
  printf '%s\0' "$#" "$@" >&19
  IFS= read -r -d '' verdict <&19 && IFS= read -r -d '' _wiz_answer <&19 && [ "$verdict" = yes ]
}

_wiz_start() {
  _wiz_list_urls
  _wiz_ask addresses '' "${_wiz_urls[@]}"
  URLS=$_wiz_answer
}

_wiz_begin_step() {
  echo "==> $1"
  _wiz_ask step "$1"
  case $1 in configure | build | install) _wiz_expand_options ;; esac
}

_wiz_finish() {
  _wiz_ask finish "$MODULE"
}

# Options may look at the source, so they are expanded only once it is unpacked.
_wiz_expand_options() {
  [ -z "${_wiz_expanded-}" ] || return 0
  _wiz_expanded=1
  _wiz_list_options
  BUILD_OPTIONS=
  [ "${#_wiz_options[@]}" -eq 0 ] || BUILD_OPTIONS=$(printf '%q ' "${_wiz_options[@]}")
}

die() {
  echo "$*" >&2
  exit 1
}

# Expands its words a second time, in a subshell.
run() {
  echo "+ $*"
  (eval "$*")
}

run_no_eval() {
  echo "+ $*"
  ("$@")
}

# In the shell of the steps, for cd and export.
run_sh() {
  echo "+ $*"
  "$@"
}

hl_prefix() {
  _wiz_ask prefix "$1" && printf '%s\n' "$_wiz_answer"
}

hl() {
  [ "$1" = prefix-of ] || die "hl $1: wiz has only hl prefix-of"
  hl_prefix "$2"
}

# hl_with [with|without] [OPTION] PACKAGE
hl_with() {
  local word=with
  case $1 in with | without) word=$1 && shift ;; esac
  local option=${1##*/} package=${2-$1}
  case $word:$package in
    without:*) printf '%s\n' "--without-$option" ;;
    with:/*) printf '%s\n' "--with-$option=$package" ;;
    *) printf '%s\n' "--with-$option=$(hl_prefix "$package")" ;;
  esac
}

hl_cmake_with() {
  if [ "$1" = with ]; then printf '%s\n' "-DWITH_$2=ON"; else printf '%s\n' "-DWITH_$2=OFF"; fi
}

hl_option_if_config_has() {
  if grep -qsF -e "${1%%=*}" "$HL_PACKDIR/configure"; then printf '%s\n' "--$1"; fi
}

hl_download() {
  local addresses
  read -r -a addresses <<<"$URLS"
  _wiz_ask download "$SUBDIR" "${addresses[@]}"
  DISTFILES=${_wiz_answer%/*} ARCHIVE=${_wiz_answer##*/}
  echo "the source is $_wiz_answer"
  cd "$HL_TEMP" || return
}

hl_check() {
  _wiz_ask check "$DISTFILES/$ARCHIVE"
}

hl_extract() {
  _wiz_ask extract "$DISTFILES/$ARCHIVE" "$PWD"
}

hl_extract_other_pack() {
  _wiz_ask prepare "$1"
}

# "subdir" may be a pattern, as in unzip*.
_wiz_enter_source() {
  local match
  if [ ! -d "$HL_PACKDIR" ] && match=$(cd "$HL_TEMP" && compgen -G "${SUBDIR%/}/") && [ -d "$HL_TEMP/$match" ]; then
    SUBDIR=${match%/}
    HL_PACKDIR=$HL_TEMP/$SUBDIR HL_BUILDDIR=$HL_TEMP/$SUBDIR
  fi
  [ -d "$HL_PACKDIR" ] || die "\"subdir\" is $SUBDIR, but the source holds: $(ls "$HL_TEMP")"
  cd "$HL_PACKDIR" || return
}

hl_patch() {
  local file
  _wiz_enter_source
  for file in "${_wiz_patches[@]}"; do run_no_eval patch -p1 --forward --batch -i "$file"; done
}

hl_configure() {
  die 'This recipe has no way to configure. Inherit a model such as models/autotools, or set "steps": {"configure": []}.'
}

# A variable that stays empty is left unset, so that the package keeps its own default, such as -O2.
_wiz_add_to() {
  [ -z "$2" ] || export "$1=${!1:+${!1} }$2"
}

_wiz_before_configure() {
  _wiz_enter_source
  _wiz_expand_options
  [ -z "${_wiz_flags_added-}" ] || return 0
  _wiz_flags_added=1
  _wiz_add_to CFLAGS "$HL_CFLAGS"
  _wiz_add_to CXXFLAGS "$HL_CXXFLAGS"
  _wiz_add_to CPPFLAGS "$HL_CXXFLAGS"
  _wiz_add_to FFLAGS "$HL_FFLAGS"
  _wiz_add_to LDFLAGS "$HL_LDFLAGS"
}

hl_configure_autotools() {
  _wiz_before_configure
  # A zip archive may have lost the file's mode.
  [ ! -f configure ] || chmod u+x configure
  run_no_eval ./configure "--prefix=$PREFIX" "${_wiz_options[@]}"
}

hl_configure_autotools_autogen() {
  local script
  _wiz_before_configure
  for script in autogen.sh bootstrap.sh ''; do [ ! -f "$script" ] || break; done
  if [ -n "$script" ]; then
    chmod u+x "$script"
    NOCONFIGURE=1 run_no_eval "./$script" "--prefix=$PREFIX" "${_wiz_options[@]}"
  else
    run_no_eval autoreconf --install
  fi
  hl_configure_autotools
}

hl_configure_cmake() {
  local generator='Unix Makefiles' libraries=${LD_RUN_PATH-}
  _wiz_before_configure
  if command -v ninja >/dev/null; then generator=Ninja; fi
  rm -rf cmakebuild
  mkdir cmakebuild
  run_sh cd cmakebuild
  run_no_eval cmake .. -G "$generator" -DCMAKE_BUILD_TYPE=Release "-DCMAKE_INSTALL_PREFIX=$PREFIX" \
    "-DCMAKE_INSTALL_RPATH=${libraries//:/;}" "${_wiz_options[@]}"
}

hl_configure_perl() {
  _wiz_before_configure
  export PERL_MM_USE_DEFAULT=1
  run_no_eval perl Makefile.PL "INSTALL_BASE=$PREFIX" "${_wiz_options[@]}"
}

# hl_build and hl_install then go through setup.py.
hl_configure_python() {
  _wiz_before_configure
  _wiz_python=python${PYTHON_SLOT-}
  [ -n "${PYTHON_SLOT-}" ] || command -v python >/dev/null || _wiz_python=python3
}

hl_configure_qmake() {
  _wiz_before_configure
  run_no_eval qmake "PREFIX=$PREFIX" "${_wiz_options[@]}"
}

hl_configure_auto() {
  _wiz_enter_source
  if [ -f CMakeLists.txt ]; then
    hl_configure_cmake
  elif [ -f configure ]; then
    hl_configure_autotools
  elif [ -f autogen.sh ] || [ -f configure.ac ]; then
    hl_configure_autotools_autogen
  elif [ -f setup.py ]; then
    hl_configure_python
  elif [ -f Makefile.PL ]; then
    hl_configure_perl
  elif compgen -G '*.pro' >/dev/null; then
    hl_configure_qmake
  else
    die "The source has no CMakeLists.txt, configure, autogen.sh, setup.py, Makefile.PL or .pro file."
  fi
}

_wiz_make() {
  if [ -f build.ninja ] && [ ! -f Makefile ]; then run ninja "$@"; else run make "$@"; fi
}

hl_build() {
  if [ -n "${_wiz_python-}" ]; then
    run_no_eval "$_wiz_python" setup.py build "${_wiz_options[@]}"
  else
    _wiz_make "$HL_MAKEOPTS"
  fi
}

hl_install() {
  cd "$HL_BUILDDIR" || return
  if [ -n "${_wiz_python-}" ]; then
    # With a root, setuptools installs plain folders, which PYTHONPATH can find, and no eggs.
    run_no_eval "$_wiz_python" setup.py install "--prefix=$PREFIX" "--install-scripts=$PREFIX/bin" --root=/
  else
    [ ! -d cmakebuild ] || cd cmakebuild || return
    _wiz_make install
  fi
}

hl_vim_install() {
  mkdir -p "$PREFIX/share/vim/vimfiles"
  run_no_eval cp -R "$HL_PACKDIR/." "$PREFIX/share/vim/vimfiles"
}

hl_vim_plugin_cp() {
  mkdir -p "$PREFIX/share/vim/vimfiles/plugin"
  run_no_eval cp "$@" "$PREFIX/share/vim/vimfiles/plugin"
}

# Other trees' models and recipes call these. Every dependency is loaded already, each package has a prefix of its
# own, and wiz writes the modulefile and removes the source after the last step.
hl_module_load() { :; }
hl_manifest() { :; }
hl_merge() { :; }
hl_module() { :; }
hl_clean() { :; }
