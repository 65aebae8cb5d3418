# shellcheck shell=sh disable=SC2154,SC3013,SC3067
# The slow path of bin/wiz: has Node run the command line, and then runs the plan if Node made one.

# A package may put any node first on PATH, so an environment names in _WIZ_NODE the one that made it.
_wiz_find_node() {
  _wiz_version='' _wiz_worked=''
  [ -O "$_wiz_cache" ] && { read -r _wiz_version _wiz_name _wiz_worked <"$_wiz_cache/code/node"; } 2>/dev/null
  [ ! "$_wiz_worked" -nt "$_wiz_cache/code/node" ] || _wiz_worked=''
  _wiz_node=${_WIZ_NODE-}
  [ -f "$_wiz_node" ] && [ -x "$_wiz_node" ] && return
  _wiz_rest=${PATH-}:/usr/local/bin:/usr/bin:/opt/homebrew/bin:
  while [ -n "$_wiz_rest" ]; do
    _wiz_node=${_wiz_rest%%:*}/node _wiz_rest=${_wiz_rest#*:}
    [ -x "$_wiz_node" ] || continue
    [ "$_wiz_node" -ef "$_wiz_worked" ] && return
    case $(NODE_OPTIONS='' "$_wiz_node" -v 2>/dev/null </dev/null) in
      v20.19.* | v20.[2-9][0-9].* | v22.1[3-9].* | v22.[2-9][0-9].* | v2[3-9].* | v[3-9][0-9].*) return ;;
    esac
  done
  echo "wiz: error: no working Node.js 20.19, 22.13 or newer is on PATH" >&2
  echo "Install one, or set _WIZ_NODE to its path." >&2
  exit 1
}

# Sets _wiz_flags for a Node that lives for one launch. A flag that it does not know would stop it, hence the versions.
_wiz_tune() {
  _wiz_flags=''
  [ -n "$_wiz_plans" ] && [ -z "$_wiz_picks" ] && [ "$_wiz_node" -ef "$_wiz_worked" ] || return 0
  # A new hash seed guards against crafted keys, but whoever writes what a launch reads can make it do worse than wait.
  case $_wiz_version in v2[0-4].*) _wiz_flags='--no-rehash-snapshot --min-semi-space-size=8' ;; esac
  # Only a long search gains from the optimising compiler.
  case $_wiz_version in v20.*) _wiz_flags="$_wiz_flags --no-verify-snapshot-checksum --interrupt-budget=1000000" ;; esac
}

# Keeps variables from Node's start-up. src/operations/launch/front.ts puts them back.
_wiz_hold() {
  for _wiz_name; do
    eval "[ -z \"\${$_wiz_name+set}\" ] || export \"_WIZ_HELD_$_wiz_name=\$$_wiz_name\""
    unset "$_wiz_name"
  done
}

_wiz_exec_node() {
  _wiz_hold NODE_OPTIONS NODE_PATH NODE_DEBUG NODE_ICU_DATA NODE_V8_COVERAGE NODE_CHANNEL_FD OPENSSL_CONF
  # Reading certificates doubles Node's start-up, and only a build downloads.
  [ -n "$_wiz_downloads" ] || _wiz_hold NODE_EXTRA_CA_CERTS
  if [ "$_wiz_node" = "${_WIZ_NODE-}" ] && [ -n "${WIZ_CONTEXT-}" ]; then
    _wiz_hold LD_PRELOAD LD_LIBRARY_PATH
    [ -z "${_WIZ_NODE_LIBRARIES-}" ] || export LD_LIBRARY_PATH="$_WIZ_NODE_LIBRARIES" _WIZ_LENT_LIBRARIES=1
  fi
  [ -z "$_wiz_plans" ] || export _WIZ_PLAN=8
  [ -z "$_wiz_slot" ] || export _WIZ_PLAN_KEY="$_wiz_key" _WIZ_PLAN_WORDS="$_wiz_count" \
    _WIZ_PLAN_FILE="$_wiz_file" _WIZ_PLAN_ANCHOR="$_wiz_anchor"
  # Node finds some of its own options anywhere among its arguments, so the words go as one. Joined a second time by
  # another character, they differ just where a word ends. See src/cli/start.ts.
  set -- wiz "$@"
  IFS=,
  _wiz_ends=$*
  IFS=' '
  _wiz_words=$*
  _wiz_tune
  # shellcheck disable=SC2086
  set -- "$_wiz_node" $_wiz_flags "$_wiz_root/dist/start.cjs"
  if [ "${#_wiz_words}" -le 4000 ]; then
    export _WIZ_WORDS="$_wiz_ends"
    exec "$@" "$_wiz_words"
  fi
  # This way they count against no limit of the kernel.
  export _WIZ_WORDS=7
  exec "$@" 7<<END
$_wiz_words
$_wiz_ends
END
}

if [ ! -f "$_wiz_root/dist/start.cjs" ]; then
  echo 'wiz: error: this checkout has not been built' >&2
  echo 'Run "npm ci" in it.' >&2
  exit 1
fi
_wiz_find_node

# shellcheck source=/dev/null
. "$_wiz_root/dist/needs.sh"
_wiz_plans='' _wiz_downloads='' _wiz_picks=''
for _wiz_word; do
  _wiz_need_of "$_wiz_word"
  case $_wiz_need:$_wiz_picks:$_wiz_word in
    picker:* | :*:--interactive | :unless-asked:-*) _wiz_picks=1 ;;
    picker-unless-asked::*) _wiz_picks=unless-asked ;;
    *:unless-asked:*) _wiz_picks='' ;;
  esac
  [ "$_wiz_word" != -- ] || break
  case $_wiz_need in plan | picker*) _wiz_plans=1 ;; certificates) _wiz_downloads=1 ;; esac
done
[ -n "$_wiz_plans" ] || _wiz_exec_node "$@"

# Node writes the plan to descriptor 8, and keeps the caller's three streams.
# shellcheck source=shell/picker.sh
if [ -n "$_wiz_picks" ] && { [ -t 0 ] || [ -t 2 ]; } && . "$_wiz_root/shell/picker.sh" && _wiz_can_watch; then
  _wiz_watch_node "$@" || exit
elif { true 9>&1; } 2>/dev/null; then
  { _wiz_plan=$(_wiz_exec_node "$@" 8>&1 >&9 9>&-); } 9>&1 || exit
else
  _wiz_plan=$(_wiz_exec_node "$@" 8>&1 >/dev/null) || exit
fi
eval "$_wiz_plan"
