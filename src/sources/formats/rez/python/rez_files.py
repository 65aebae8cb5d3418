"""Loads a package.py or a rezconfig.py as rez does."""

import _ast
import os

import rez_host
import rez_watch
from rez_versions import Range, Request, Requests, Version, intersects

Function = type(lambda: None)

PHASES = ("pre_commands", "commands", "post_commands")

# Those that the solver and the listings need.
_INDEXED_KEYS = ("requires", "variants", "hashed_variants", "description", "tools", "timestamp", "versions")

# rez gives None for these where a file leaves them out.
_STANDARD_KEYS = _INDEXED_KEYS + PHASES + ("authors", "help", "uuid", "build_requires", "private_build_requires")
_STANDARD_KEYS += ("plugin_for", "has_plugins", "relocatable", "cachable", "tests", "revision", "changelog", "vcs")


def _marking(**marks):
    def decorate(function):
        vars(function).update(marks)
        return function

    return decorate


def _is_marked(value, mark):
    return isinstance(value, Function) and mark in vars(value)


class _Scope(dict):
    """What `with scope("config") as config:` fills."""

    def __getattr__(self, name):
        return self.setdefault(name, _Scope())

    __setattr__ = dict.__setitem__

    def __enter__(self):
        return self

    def __exit__(self, *_):
        return False


def _modify_list(append=None, prepend=None):
    return {"$prepend": prepend or [], "$append": append or []}


class _Early:
    """`this` while a file is loaded."""

    def __init__(self, data):
        self._data = data

    def __getattr__(self, name):
        if name not in self._data:
            raise AttributeError('the package has no "%s"' % name)
        return self._data[name]


def _with_names(function, names):
    return Function(function.__code__, names, function.__name__, function.__defaults__, function.__closure__)


def _source_of(file):
    with open(file, "rb") as stream:
        source = stream.read()
    return source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source


def _run(tree, file, given):
    """The names that a file defines."""
    names = dict(given)
    exec(compile(tree, file, "exec"), names)
    return {key: value for key, value in names.items() if key[:2] != "__" and given.get(key, names) is not value}


def _load(tree, file):
    scopes = _Scope()
    given = {
        "early": lambda: _marking(early=True),
        "late": lambda: _marking(late=True),
        "include": lambda *modules: _marking(includes=modules),
        "scope": lambda name: getattr(scopes, name),
        "ModifyList": _modify_list,
        "InvalidPackageError": rez_host.InvalidPackageError,
    }
    data = dict(_run(tree, file, given), **scopes)
    early = {"this": _Early(data), "building": False, "build_variant_index": 0, "build_variant_requires": []}

    def evaluated(value):
        if _is_marked(value, "early"):
            function = _with_names(value, dict(value.__globals__, **early))
            return evaluated(function(data) if value.__code__.co_argcount else function())
        if isinstance(value, dict):
            for key, item in value.items():
                value[key] = evaluated(item)
        return value

    evaluated(data)
    is_helper = lambda key, value: isinstance(value, Function) and key not in PHASES and not _is_marked(value, "late")
    return {key: value for key, value in data.items() if not (is_helper(key, value) or isinstance(value, rez_host.Module))}


def request_names(question):
    """The names that are known before the solve."""
    return {
        "system": rez_host.system,
        "building": False,
        "testing": False,
        "request": Requests(question["requests"] or []),
        "implicits": Requests(question["implicit"]),
        "ephemerals": Requests(question.get("ephemerals", []), "ephemeral"),
        "intersects": intersects,
    }


class Package:
    """`this`. Its file is run when a key is first read."""

    is_package, is_variant = False, True

    def __init__(self, job, question):
        self._job, self._question = job, question
        self._data = self._tree = None
        self.name, self.version = job["name"], Version(job["version"])
        self.base, self.root, self.index = job["base"], job.get("root"), job.get("index")
        self.is_local = job.get("local", False)
        self.subpath = None if self.index is None or not self.root else self.root[len(self.base) + 1 :]
        self.qualified_package_name = self.name + ("-" + job["version"] if job["version"] else "")
        self.qualified_name = "%s[%s]" % (self.qualified_package_name, "" if self.index is None else self.index)
        self.uri = job["file"]

    def _keys(self):
        if self._data is None:
            data = self._job.get("data")
            if data is None:
                read = lambda: _source_of(self.uri)
                source = rez_watch.quietly(read) if self._job.get("watched") else read()
                self._tree = compile(source, self.uri, "exec", _ast.PyCF_ONLY_AST)
                data = _load(self._tree, self.uri)
            if self._job.get("combined"):
                for versions, keys in (data.get("version_overrides") or {}).items():
                    if self.version in Range(versions):
                        data.update(keys)
            self._data = data
        return self._data

    def _includes(self, function):
        modules = {}
        for name in vars(function).get("includes", ()):
            file = os.path.join(os.path.dirname(self.uri), ".rez", "include", name + ".py")
            module = modules[name] = rez_host.Module(name)
            module.__file__ = file
            exec(compile(_source_of(file), file, "exec"), vars(module))
        return modules

    def _value(self, key):
        value = self._keys().get(key)
        if _is_marked(value, "late"):
            in_context = self._question["requests"] is not None and (key == "requires" or "root" in self._job)
            names = dict(self._includes(value), this=self, in_context=lambda: in_context)
            if in_context:
                names.update(request_names(self._question))
            value = _with_names(value, dict(names, __builtins__=__builtins__))()
        return value

    @property
    def variant_requires(self):
        return [] if self.index is None else [Request(str(text)) for text in self._value("variants")[self.index]]

    def __getattr__(self, key):
        if key.startswith("__") or (key not in self._keys() and key not in _STANDARD_KEYS):
            raise AttributeError('package %s has no attribute "%s"' % (self, key))
        value = self._value(key)
        if key == "requires":
            value = [Request(str(text)) for text in value or []] + self.variant_requires
        elif key in ("description", "changelog") and isinstance(value, str):
            from textwrap import dedent

            value = dedent(value).strip()
        setattr(self, key, value)
        return value

    def __str__(self):
        return self.qualified_package_name

    def _code(self, phase):
        """The code of one phase with the modules that it includes, or None."""
        value = self._keys().get(phase)
        if isinstance(value, str):
            # Text is the body of a function, so it may return.
            lines = value.split("\n")
            if all(line.strip()[:1] in ("", "#") for line in lines):
                return None
            body = "".join("    %s\n" % line for line in lines)
            return compile("def _body():\n%s_body()" % body, "%s in %s" % (phase, self.uri), "exec"), {}
        if not isinstance(value, Function):
            return None
        # A function's body is run as a module, and sees nothing of its file.
        file = value.__code__.co_filename
        tree = self._tree if file == self.uri else compile(_source_of(file), file, "exec", _ast.PyCF_ONLY_AST)
        body = _definition_at(tree, value.__code__.co_firstlineno).body
        module = _ast.Module([statement for statement in body if not isinstance(statement, _ast.Global)], [])
        return compile(module, file, "exec"), self._includes(value)


def _definition_at(node, line):
    if isinstance(node, _ast.FunctionDef) and line in [first.lineno for first in [node] + node.decorator_list]:
        return node
    children = (child for part in ("body", "orelse", "handlers", "finalbody") for child in getattr(node, part, ()))
    return next(filter(None, (_definition_at(child, line) for child in children)), None)


def read_package(job, question):
    package = Package(job, question)
    data = package._keys()
    if _is_marked(data.get("variants"), "late"):
        raise rez_host.InvalidPackageError("variants cannot be @late")
    if _is_marked(data.get("requires"), "late"):
        rez_watch.mark("requests")
    keys = {key: package._value(key) for key in _INDEXED_KEYS if key != "tools"}
    try:
        keys["tools"] = package._value("tools")
    except Exception:
        # rez-env never asks for them, so a `@late` list that needs a resolve must not cost the version.
        pass
    # A function reaches wiz as its name, which says as much as text does: that there are commands.
    return dict(keys, **{key: data.get(key) for key in PHASES + ("version_overrides",)})


def read_settings(job, question):
    file = job["file"]
    given = {
        "__name__": os.path.splitext(os.path.basename(file))[0],
        "__file__": file,
        "rez_version": rez_host.system.rez_version,
        "ModifyList": _modify_list,
        "DelayLoad": lambda path: {"$load": path},
    }
    data = _run(_source_of(file), file, given)
    return {key: data[key] for key in job["keys"] if key in data}
