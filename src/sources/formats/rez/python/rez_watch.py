"""Notes what a package's code looks at, so that wiz can tell later whether the result still holds."""

import builtins
import os
import sys

_OWN_FOLDER = os.path.dirname(os.path.abspath(__file__)) + "/"
_LIBRARY = os.path.dirname(os.__file__) + "/"
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT

# What these give differs from one run to the next.
_RESTLESS_MODULES = {"time", "datetime", "random", "secrets", "uuid", "tempfile", "psutil", "ctypes", "sqlite3"}
_RESTLESS_MODULES |= {"grp", "resource"}
_RESTLESS_CALLS = ("getpid", "getppid", "urandom", "getlogin", "getgid", "getegid", "getgroups", "statvfs", "isatty")
_RESTLESS_CALLS += ("umask", "times", "getloadavg", "sched_getaffinity", "get_terminal_size", "ttyname")
_LISTINGS = {"os.listdir", "os.scandir"}
_EFFECTS = ("os.", "subprocess.", "socket.", "shutil.", "tempfile.", "fcntl.")
_HARMLESS = {"os.putenv", "os.unsetenv", "os.walk", "os.fwalk", "socket.gethostname"}

_stat = os.stat
_reads = {}
_modules = {}
_quiet = []


def _note(kind, key, value=True):
    _reads.setdefault(kind, {})[key] = value


def variable(name):
    _note("variables", name)


def mark(name):
    _reads[name] = True


def unprovable(reason):
    _reads.setdefault("unprovable", reason)


def _is_standard(path):
    """Many a Python keeps a site's modules in a folder of its own library."""
    return path.startswith(_LIBRARY) and not path.startswith(_LIBRARY + "site-packages/")


def _absolute(path):
    """None for a descriptor, and for what belongs to Python or to wiz."""
    if _quiet or isinstance(path, int):
        return None
    path = os.fsdecode("." if path is None else path)
    if not path.startswith("/"):
        path = os.path.join(os.getcwd(), path)
    if path.startswith(("/proc/", "/sys/", "/dev/")):
        unprovable("a package reads %s" % path)
    return None if (path + "/").startswith(_OWN_FOLDER) or _is_standard(path + "/") else path


def _content(path):
    path = _absolute(path)
    if path:
        _note("files", path)


def _entry(path):
    """A link itself can change only with the folder that holds it."""
    path = _absolute(path)
    if path:
        _note("files", os.path.dirname(path.rstrip("/")) or "/")


def _audit(event, arguments):
    if event == "open":
        if arguments[2] & _WRITING and not isinstance(arguments[0], int) and arguments[0] != os.devnull:
            unprovable("a package writes to %s" % (arguments[0],))
        else:
            _content(arguments[0])
    elif event in _LISTINGS:
        _content(arguments[0])
    elif event.startswith(_EFFECTS) and event not in _HARMLESS:
        unprovable("a package calls %s" % event)


class _Watched:
    """Unlike a function, it does not become a method where a class keeps it, as pathlib does."""

    def __init__(self, function, *notes):
        self.function, self.notes, self.__name__ = function, notes, function.__name__

    def __call__(self, *arguments, **options):
        for note in self.notes:
            note(arguments[0] if arguments else options.get("path"))
        return self.function(*arguments, **options)


def _test_of_kind(test):
    """Whether a path exists does not change with what is written to it."""

    def watched(path):
        absolute = _absolute(path)
        _quiet.append(True)
        try:
            result = test(path)
            if absolute:
                _note("kinds", absolute, result or _exists(absolute))
            return result
        finally:
            _quiet.pop()

    return watched


def _exists(path):
    try:
        return bool(_stat(path))
    except (OSError, ValueError):
        return False


class _Variables(dict):
    # It is told of each change, with None for a removal.
    on_change = staticmethod(lambda name, text: None)

    def __setitem__(self, name, text):
        dict.__setitem__(self, name, text)
        self.on_change(os.fsdecode(name), os.fsdecode(text))

    def __delitem__(self, name):
        variable(os.fsdecode(name))
        dict.__delitem__(self, name)
        self.on_change(os.fsdecode(name), None)

    def __getitem__(self, name):
        variable(os.fsdecode(name))
        return dict.__getitem__(self, name)

    def __iter__(self):
        unprovable("a package lists the variables")
        return dict.__iter__(self)


def _watch_imports(plain_import):
    def watched(name, names=None, *rest, **options):
        importer = (names or {}).get("__file__") or ""
        if names is not None and name in _RESTLESS_MODULES and not _is_standard(importer):
            unprovable("a package imports %s" % name)
        return plain_import(name, names, *rest, **options)

    return watched


def on_changed_variable(listener):
    os.environ._data.on_change = listener


def quietly(work):
    _quiet.append(True)
    try:
        return work()
    finally:
        _quiet.pop()


def start():
    os.environ._data = os.environb._data = _Variables(os.environ._data)
    os.stat = _Watched(os.stat, _content)
    os.access = _Watched(os.access, _content)
    os.lstat = _Watched(os.lstat, _entry, _content)
    os.readlink = _Watched(os.readlink, _entry)
    os.getcwd = _Watched(os.getcwd, lambda _: mark("folder"))
    for name in filter(vars(os).__contains__, _RESTLESS_CALLS):
        setattr(os, name, _Watched(getattr(os, name), lambda _, name=name: unprovable("a package calls os." + name)))
    for name in ("exists", "isdir", "isfile"):
        setattr(os.path, name, _test_of_kind(getattr(os.path, name)))
    builtins.__import__ = _watch_imports(builtins.__import__)
    _modules.update(dict.fromkeys(sys.modules))
    sys.addaudithook(_audit)


def take():
    """What has been read since the last call."""
    # A site's module runs once, and serves every later job. So does what it read, which makes each of them its own case.
    for name, module in list(sys.modules.items()):
        if name not in _modules:
            file = getattr(module, "__file__", None)
            _modules[name] = isinstance(file, str) and _absolute(file)
    for file in filter(None, _modules.values()):
        _note("files", file)
    reads = {kind: dict(found) if isinstance(found, dict) else found for kind, found in _reads.items()}
    if not any(_modules.values()):
        _reads.clear()
    return reads
