"""JSON through the C half of Python's module. The other half imports `re`, which takes longer than all the commands."""

from _json import encode_basestring_ascii, make_scanner


class _Options:
    strict = True
    object_hook = object_pairs_hook = None
    parse_float = parse_constant = float
    parse_int = int


def decode(text):
    return make_scanner(_Options)(text, 0)[0]


def encode(value):
    """What JSON has no form for becomes its text."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, (int, float)) and abs(value) < float("inf"):
        return repr(value)
    if isinstance(value, (list, tuple)):
        return "[%s]" % ",".join(map(encode, value))
    if isinstance(value, dict):
        return "{%s}" % ",".join("%s:%s" % (encode(str(key)), encode(item)) for key, item in value.items())
    return encode_basestring_ascii(str(value))
