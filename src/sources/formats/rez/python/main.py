"""Runs the code in rez's files for wiz. Its argument, if any, starts the name of a file for its own compiled code."""

import sys

if sys.version_info < (3, 8):
    sys.exit("it is Python %d.%d, and 3.8 or later is needed" % sys.version_info[:2])

import marshal
import os

# Each comes after those that it imports.
MODULES = ("rez_json", "rez_watch", "rez_versions", "rez_host", "rez_files", "rez_rex", "rez_jobs")


def file_of(name):
    return os.path.join(os.path.dirname(__file__), name + ".py")


def compiled(name):
    with open(file_of(name), "rb") as source:
        return compile(source.read(), file_of(name), "exec")


def own_code():
    """Compiling takes longer than most commands do, and wiz's own folder is no place to write to."""
    if not sys.argv[1:]:
        return map(compiled, MODULES)
    kept = "%s-%s" % (sys.argv[1], sys.implementation.cache_tag)
    try:
        with open(kept, "rb") as stream:
            return list(marshal.loads(stream.read()))
    except (OSError, EOFError, ValueError, TypeError):
        code = [compiled(name) for name in MODULES]
    try:
        with open("%s.%d" % (kept, os.getpid()), "wb") as stream:
            marshal.dump(code, stream)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(stream.name, kept)
    except OSError:
        pass
    return code


for name, code in zip(MODULES, own_code()):
    module = sys.modules[name] = type(sys)(name)
    module.__file__ = file_of(name)
    exec(code, vars(module))
module.main()
