# shellcheck shell=sh
# Gets a plan from a Node that may open the picker, and sees to it that the terminal is left as it was.
# A shell runs no trap while it waits for $(...), so here Node runs in the background and writes to a file.

_wiz_can_watch() {
  { true 9<&0; } 2>/dev/null &&
    _wiz_modes=$(command -p stty -g 2>/dev/null </dev/tty) &&
    _wiz_spool=$(command -p mktemp 2>/dev/null)
} 2>/dev/null

# Sets _wiz_status once Node has ended. A signal is passed on as TERM, on which Node puts the terminal back.
_wiz_wait_for_node() {
  _wiz_signal='' _wiz_pid=''
  for _wiz_name in HUP INT QUIT TERM; do
    # shellcheck disable=SC2064
    trap "_wiz_signal=$_wiz_name; [ -z \"\$_wiz_pid\" ] || kill \"\$_wiz_pid\" 2>/dev/null" "$_wiz_name"
  done
  # A background command would get /dev/null for its input.
  { _wiz_exec_node "$@" <&9 9<&- & } 9<&0
  _wiz_pid=$!
  [ -z "$_wiz_signal" ] || kill "$_wiz_pid"
  while
    wait "$_wiz_pid" 2>/dev/null
    _wiz_status=$?
    kill -0 "$_wiz_pid" 2>/dev/null
  do :; done
  trap - HUP INT QUIT TERM
}

# Sets _wiz_plan, and returns Node's status.
_wiz_watch_node() {
  # shellcheck disable=SC2094
  {
    command -p rm -f -- "$_wiz_spool"
    _wiz_wait_for_node "$@"
    _wiz_plan=$(command -p cat <&9)
  } 8>"$_wiz_spool" 9<"$_wiz_spool"
  case $_wiz_plan in
    '# terminal taken')
      printf '\033[0m\033[?2004l\033[?25h\033[?7h\033[?1049l' >/dev/tty
      command -p stty "$_wiz_modes" </dev/tty
      [ -n "$_wiz_signal" ] || echo "wiz: error: the picker ended abruptly, with status $_wiz_status" >&2
      ;;
  esac
  [ -z "$_wiz_signal" ] || kill -s "$_wiz_signal" "$$"
  return "$_wiz_status"
}
