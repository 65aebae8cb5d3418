"""The names that a package's commands are written with. Each call that changes something becomes an operation for wiz."""

import os
from _collections_abc import MutableMapping
from _string import formatter_field_name_split, formatter_parser

import rez_files
import rez_watch
from rez_versions import Named

_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
_WORD = _LETTERS + "0123456789"


class Refusal(Exception):
    """Its text is the whole reason."""


class Text:
    """Pieces that are literal, or are to be expanded."""

    def __init__(self, pieces):
        self.pieces = pieces

    def literal(self, text):
        self.pieces.append((True, text))
        return self

    def expandable(self, text):
        if self.pieces[-1][0]:
            self.pieces.append((False, text))
        else:
            self.pieces[-1] = (False, self.pieces[-1][1] + text)
        return self

    l, e = literal, expandable

    def changed(self, change):
        return Text([(is_literal, text if is_literal else change(text)) for is_literal, text in self.pieces])

    def __add__(self, other):
        return Text(self.pieces + _text(other).pieces)

    def __eq__(self, other):
        return str(self) == str(other)

    def __str__(self):
        return "".join(text for _, text in self.pieces)


def _text(value):
    return value if isinstance(value, Text) else Text([(False, str(value))])


def _replace_references(text, characters, replace):
    """Replaces each `${NAME}`, and each `$NAME` whose name has these characters."""
    first, *parts = text.split("$")
    for part in parts:
        end = part.find("}") + 1 if part.startswith("{") else len(part) - len(part.lstrip(characters))
        name = part[1 : end - 1] if part.startswith("{") and end else part[:end]
        found = replace(name) if name and "{" not in name else None
        first += "$" + part if found is None else found + part[end:]
    return first


def _format(text, names):
    """Python's fields, applied again to what they give. A reference to a variable is no field."""
    if "{" not in text and "}" not in text and "$" not in text:
        return text
    result = ""
    for plain, field, spec, conversion in formatter_parser(_replace_references(text, _LETTERS, "${{%s}}".__mod__)):
        result += plain
        if field is None:
            continue
        first, rest = formatter_field_name_split(field)
        value = names[first]
        for is_attribute, key in rest:
            value = getattr(value, key) if is_attribute else value[key]
        if conversion:
            value = ("{!%s}" % conversion).format(value)
        if isinstance(value, (str, Text)):
            value = _format(str(value), names)
        result += format(value, _format(spec, names))
    return result


class Variable:
    def __init__(self, name, run):
        self.name, self._run = name, run

    def set(self, value):
        self._run.setenv(self.name, value)

    def reset(self, value, friends=None):
        self.set(value)

    def append(self, value):
        self._run.appendenv(self.name, value)

    def prepend(self, value):
        self._run.prependenv(self.name, value)

    def unset(self):
        self._run.unsetenv(self.name)

    def setdefault(self, value):
        if not self:
            self.set(value)

    def value(self):
        return self._run.getenv(self.name)

    get = __str__ = value

    def __bool__(self):
        return self._run.defined(self.name) and bool(self.value())

    def __eq__(self, other):
        return self.value() == (other.value() if isinstance(other, Variable) else other)


class Env(MutableMapping):
    """As in rez, it holds the caller's names and those that have been mentioned through it."""

    def __init__(self, run):
        vars(self).update(_run=run, _mentioned=set())

    def __getitem__(self, name):
        self._mentioned.add(name)
        return Variable(name, self._run)

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return self[name]

    def __setitem__(self, name, value):
        self[name].set(value)

    __setattr__ = __setitem__

    def __delitem__(self, name):
        self._mentioned.discard(name)

    def __contains__(self, name):
        return name in self._mentioned or self._run.inherited(name) is not None

    def __iter__(self):
        rez_watch.unprovable("a package lists the variables")
        return iter(sorted(self._mentioned.union(self._run.parent)))

    def __len__(self):
        return len(list(iter(self)))


class Run:
    """The commands of one resolve."""

    CALLS = ("setenv", "unsetenv", "resetenv", "appendenv", "prependenv", "getenv", "defined", "undefined", "alias")
    CALLS += ("expandvars", "source", "command", "info", "error", "stop", "comment", "shebang", "optionvars")

    def __init__(self, question):
        self.question = question
        self.parent = question["parent"]
        # Each value as a read would give it, with the caller's variables that went into it.
        self.values = {name: (text, set()) for name, text in question["variables"].items()}
        self.operations = []
        self.packages = [rez_files.Package(job, question) for job in question["packages"]]
        self.common = dict(
            rez_files.request_names(question),
            **{name: getattr(self, name) for name in self.CALLS},
            env=Env(self),
            resolve=Named({package.name: package for package in self.packages}, "package"),
            literal=lambda text: Text([(True, text)]),
            expandable=_text,
            format=lambda text: _format(str(text), self.names),
        )
        self.names = self.common
        rez_watch.on_changed_variable(self._change_parent)

    def _change_parent(self, name, text):
        """rez-env starts its shell from `os.environ`, so what is written there counts as the caller's."""
        self.parent.pop(name, None)
        if text is not None:
            self.parent[name] = text
        self.operations.append(["inherit", name, [] if text is None else [(True, text)]])

    def steps(self):
        for at, phase in self.question["steps"]:
            yield self.packages[at].uri, lambda: self._step(self.packages[at], phase)

    def _step(self, package, phase):
        self.operations = []
        code, modules = package._code(phase) or ("", {})
        own = dict(modules, this=package, version=package.version, root=package.root, base=package.base)
        self.names = dict(self.common, **own)
        exec(code, self.names)
        return self.operations

    def inherited(self, name):
        rez_watch.variable(name)
        self.operations.append(["read", name])
        return self.parent.get(name)

    def _formatted(self, value):
        """One unknown name or stray brace leaves the whole text as it is written."""
        if not isinstance(value, (str, Text)):
            return _text(value)
        try:
            return _text(value).changed(lambda text: _format(text, self.names))
        except (KeyError, ValueError):
            return _text(value)

    def _expanded(self, text):
        sources = set()

        def lookup(name):
            if name in self.values:
                sources.update(self.values[name][1])
                return self.values[name][0]
            sources.add(name)
            return self.parent.get(name)

        def expand(piece):
            piece = _replace_references(piece, _WORD, lookup)
            if piece == "~" or piece.startswith("~/"):
                sources.add("HOME")
                return self.parent.get("HOME", "~") + piece[1:]
            return piece

        return str(text.changed(expand)), sources

    def _read(self, text, sources):
        for name in sources:
            rez_watch.variable(name)
        return text

    def expandvars(self, value, format=True):
        return self._read(*self._expanded(self._formatted(value) if format else _text(value)))

    def _pieces(self, value):
        """wiz fills in a plain `~`, which a kept plan reads anew."""
        is_other_home = lambda text: text.startswith("~") and text[1:2] not in ("", "/")
        return self._formatted(value).changed(lambda text: os.path.expanduser(text) if is_other_home(text) else text)

    def _write(self, kind, name, value):
        name, text = name if str(name).isidentifier() else self.expandvars(name), self._pieces(value)
        if not name or "=" in name or "\0" in name + str(text):
            raise Refusal("%r cannot be set to %r" % (name, str(text)))
        self.operations.append([kind, name, text.pieces])
        new, sources = self._expanded(text)
        old = self.values.get(name)
        if old is None and (self.question["inherits"] is True or name in self.question["inherits"]):
            old = (self.parent.get(name, ""), {name})
        if old and kind != "set":
            separator = self.question["separators"].get(name, ":")
            new, sources = separator.join([old[0], new] if kind == "append" else [new, old[0]]), sources | old[1]
        self.values[name] = (new, sources)

    def setenv(self, name, value):
        self._write("set", name, value)

    def resetenv(self, name, value, friends=None):
        self._write("set", name, value)

    def appendenv(self, name, value):
        self._write("append", name, value)

    def prependenv(self, name, value):
        self._write("prepend", name, value)

    def unsetenv(self, name):
        name = self.expandvars(name)
        self.values.pop(name, None)
        self.operations.append(["unset", name])

    def defined(self, name):
        name = self.expandvars(name)
        return name in self.values or self.inherited(name) is not None

    def undefined(self, name):
        return not self.defined(name)

    def getenv(self, name):
        name = self.expandvars(name)
        text = self._read(*self.values[name]) if name in self.values else self.inherited(name)
        if text is None:
            raise Refusal("it reads the variable %s, which is not set" % name)
        return text

    def alias(self, name, value):
        self.operations.append(["alias", str(self._formatted(name)), [(False, str(self._formatted(value)))]])

    def source(self, value):
        self.operations.append(["source", "", self._pieces(value).pieces])

    def command(self, value):
        """Of a list, the first item is shell text and the others are its arguments."""
        if isinstance(value, (list, tuple)):
            arguments = [piece for item in value[1:] for piece in [(None, " ")] + _text(item).pieces]
            self.operations.append(["command", "", [(None, str(value[0]))] + arguments])
        else:
            self.operations.append(["command", "", [(None, str(value))]])

    def info(self, value=""):
        self.operations.append(["say", "", self._formatted(value).pieces])

    error = info

    def stop(self, message, *arguments):
        raise Refusal("it stops the launch: %s" % (message % arguments if arguments else message))

    def comment(self, value):
        pass

    def shebang(self):
        pass

    def optionvars(self, name, default=None):
        value = self.question["optionvars"]
        for key in name.split("."):
            if not isinstance(value, dict) or key not in value:
                return default
            value = value[key]
        return value
