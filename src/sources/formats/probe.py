"""Answers one question of `wiz check`: probe.py QUESTION ANSWER_FILE, both in JSON. Runs on Python 2.7 and 3."""

import sys

# This file's folder is no part of the environment that is checked.
if not getattr(sys.flags, "safe_path", False):
    del sys.path[0]

import ast
import importlib
import json
import os
import re

SKIPPED_FOLDERS = ("node_modules", "nodepy_modules", "site-packages", "build", "dist", "__pycache__")


def describe(error):
    return "%s: %s" % (type(error).__name__, error)


def interpreter():
    return {"version": "%d.%d.%d" % sys.version_info[:3], "executable": sys.executable}


def distribution_version(name):
    try:
        from importlib import metadata
    except ImportError:
        metadata = None
    # Older Pythons do not take these spellings for one name.
    for spelling in (name, re.sub(r"[-_.]+", "_", name), re.sub(r"[-_.]+", "-", name)):
        try:
            if metadata:
                return metadata.version(spelling)
            return importlib.import_module("pkg_resources").get_distribution(spelling).version
        except Exception:
            continue
    return None


def marker_holds(marker):
    for home in ("packaging.markers", "pip._vendor.packaging.markers"):
        try:
            return importlib.import_module(home).Marker(marker).evaluate()
        except Exception:
            continue
    return None


def distributions(wanted):
    return [
        {"version": distribution_version(name), "applies": marker_holds(marker) if marker else True}
        for name, marker in wanted
    ]


def attribute(owner, path):
    for name in path.split("."):
        owner = getattr(owner, name) if hasattr(owner, name) else importlib.import_module(owner.__name__ + "." + name)
    return owner


def as_version(value):
    if isinstance(value, (tuple, list)):
        value = ".".join(str(part) for part in value)
    if isinstance(value, bytes):
        value = value.decode("ascii", "replace")
    text = u"%s" % (value,)
    return text.strip() if re.match(r"\s*v?\d", text) else None


def module_version(name, vmod, vstr, vfunc, known_as):
    def home():
        return importlib.import_module(vmod or name)

    sources = [
        lambda: vstr and attribute(home(), vstr),
        lambda: vfunc and attribute(home(), vfunc)(),
        lambda: home().__version__,
        lambda: sys.modules[name].__version__,
        lambda: next((version for version in map(distribution_version, known_as) if version), None),
    ]
    for source in sources:
        try:
            version = as_version(source())
        except (Exception, SystemExit):
            continue
        if version:
            return version
    return None


def module(name, known_as, vmod=None, vstr=None, vfunc=None):
    try:
        importlib.import_module(name)
    except BaseException as error:
        absent = re.match(r"No module named '?([\w.]+)", str(error)) if isinstance(error, ImportError) else None
        # What is absent may be something that the module itself imports.
        if absent and ".%s." % absent.group(1) in ".%s." % name:
            return {"state": "missing"}
        return {"state": "broken", "reason": "its import fails with " + describe(error)}
    return {"state": "present", "version": module_version(name, vmod, vstr, vfunc, known_as)}


def origin(name):
    """The file or folder of a top-level module, found without importing it. None if it is absent."""
    try:
        if sys.version_info[0] == 2:
            return importlib.import_module("imp").find_module(name)[1] or ""
        spec = importlib.import_module("importlib.util").find_spec(name)
        return spec and (spec.origin or "")
    except (ImportError, ValueError):
        return None


def is_standard(name):
    if hasattr(sys, "stdlib_module_names"):
        return name in sys.stdlib_module_names
    path = origin(name) or ""
    in_library = path.startswith(os.path.dirname(os.__file__)) and "-packages" not in path
    return in_library or "lib-dynload" in path or name in sys.builtin_module_names


def imported_by(path):
    with open(path, "rb") as source:
        tree = ast.parse(source.read(), path)
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield alias.name.split(".")[0]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def is_local(name, folder):
    path = os.path.join(folder, name)
    return os.path.isfile(path + ".py") or any(file.endswith(".py") for _, _, files in os.walk(path) for file in files)


def imports(root):
    names, unreadable = set(), []
    for folder, inner, files in os.walk(root):
        inner[:] = [
            name
            for name in inner
            if name[0] != "." and name not in SKIPPED_FOLDERS
            if not os.path.exists(os.path.join(folder, name, "pyvenv.cfg"))
        ]
        # Inside a package, a neighbour is imported by its full name, and so hides nothing.
        near = [root, os.path.join(root, "src")] + ([] if "__init__.py" in files else [folder])
        for path in (os.path.join(folder, name) for name in files if name.endswith(".py")):
            try:
                found = set(imported_by(path)) - names if os.path.isfile(path) else ()
                names.update(name for name in found if not any(is_local(name, place) for place in near))
            except Exception as error:
                unreadable.append({"file": path, "reason": describe(error)})
    outside = [name for name in names if name != "__main__" and not is_standard(name)]
    modules = [{"name": name, "installed": origin(name) is not None} for name in outside]
    return {"modules": modules, "unreadable": unreadable, "base": os.path.dirname(os.__file__)}


def main():
    question = json.loads(sys.argv[1])
    answer = {"interpreter": interpreter, "distributions": distributions, "module": module, "imports": imports}
    with open(sys.argv[2], "w") as file:
        del sys.argv[1:]
        json.dump(answer[question.pop("ask")](**question), file)
    # A module may have left threads or exit handlers that would never end.
    os._exit(0)


main()
