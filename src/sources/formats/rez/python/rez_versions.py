"""Versions, ranges and requests, as far as a package's code meets them. ../language has the same rules for the solver."""

_NO_LIMIT = [[(2,)]]


def _token_key(token):
    runs = []
    for character in token:
        if runs and runs[-1][-1].isdigit() == character.isdigit():
            runs[-1] += character
        else:
            runs.append(character)
    return [(1, int(run), run) if run.isdigit() else (0, run) for run in runs]


def _tokens(text):
    return text.replace("-", ".").split(".") if text else []


def _key(text):
    tokens = _tokens(text)
    if not all(token.replace("_", "a").isalnum() for token in tokens):
        raise ValueError('"%s" is not a version' % text)
    return [_token_key(token) for token in tokens]


class Version:
    def __init__(self, text=""):
        self._text = str(text)

    def _part(self, token):
        return int(token) if token.isdigit() and (token == "0" or token[0] != "0") else token

    def as_tuple(self):
        return tuple(map(self._part, _tokens(self._text)))

    def __getitem__(self, at):
        try:
            return self.as_tuple()[at]
        except IndexError:
            return None

    major = property(lambda self: self[0])
    minor = property(lambda self: self[1])
    patch = property(lambda self: self[2])

    def trim(self, length):
        return Version(self._text[: len(".".join(_tokens(self._text)[:length]))])

    def __iter__(self):
        return iter(_tokens(self._text))

    def __len__(self):
        return len(_tokens(self._text))

    def __str__(self):
        return self._text


def _interval(text):
    """Two cuts. Each is a version's key, with whether the cut lies above that version."""
    if text.startswith("=="):
        return (_key(text[2:]), False), (_key(text[2:]), True)
    if ".." in text:
        low, high = text.split("..")
        return (_key(low), False), (_key(high), True)
    if text and not set(text) & set("<>+"):
        return (_key(text), False), (_key(text + "_"), False)
    if text.startswith("<") and "," in text:
        text = "".join(reversed(text.split(",")))
    lower, has_upper, upper = text.replace(",", "").partition("<")
    start = _key(lower.strip(">=+")), lower.startswith(">") and not lower.startswith(">=")
    return start, (_key(upper.lstrip("=")), upper.startswith("=")) if has_upper else (_NO_LIMIT, False)


class Range:
    def __init__(self, text=""):
        self._text = str(text)
        self._intervals = [_interval(part) for part in self._text.split("|")]

    def intersects(self, other):
        return any(max(a[0], b[0]) < min(a[1], b[1]) for a in self._intervals for b in other._intervals)

    def __contains__(self, version):
        return self.intersects(Range("==%s" % version))

    def is_any(self):
        return self._text == ""

    def __str__(self):
        return self._text


class Request:
    def __init__(self, text):
        self._text = text
        self.weak = text.startswith("~")
        self.conflict = text.startswith(("~", "!"))
        rest = text.lstrip("~!")
        end = next((at for at, character in enumerate(rest) if character in "-@#=<>"), len(rest))
        self.name = rest[:end]
        self.range = Range(rest[end:].lstrip("-@#"))

    def __str__(self):
        return self._text

    def __repr__(self):
        return "PackageRequest(%r)" % self._text


def intersects(subject, text):
    if isinstance(subject, str):
        request = Request(subject)
        return not request.conflict and request.range.intersects(Range(text))
    if not isinstance(subject, Range):
        subject = Range(subject if isinstance(subject, Version) else subject.version)
    return subject.intersects(Range(text))


class Named:
    """`resolve`, `request` and their like: things by name, as attributes or as items."""

    def __init__(self, things, kind):
        self._things, self._kind = things, kind

    def __getattr__(self, name):
        if name not in self._things:
            raise AttributeError('there is no %s "%s"' % (self._kind, name))
        return self._things[name]

    __getitem__ = __getattr__

    def __contains__(self, name):
        return name in self._things

    def get(self, name, default=None):
        return self._things.get(name, default)


class Requests(Named):
    def __init__(self, texts, kind="request"):
        prefix = "." if kind == "ephemeral" else ""
        super().__init__({Request(text).name[len(prefix) :]: text for text in texts}, kind)

    def get_range(self, name, default=None):
        if name in self._things:
            return Request(self._things[name]).range
        return None if default is None else Range(default)
