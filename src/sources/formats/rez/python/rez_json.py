"""JSON through the C half of Python's module. The other half imports `re`, which takes longer than all the commands."""

from _json import encode_basestring_ascii, make_encoder, make_scanner


class _Options:
    strict = True
    object_hook = object_pairs_hook = None
    parse_float = parse_constant = float
    parse_int = int


def decode(text):
    return make_scanner(_Options)(text, 0)[0]


def encode(value):
    """What JSON has no form for becomes its text."""
    sort_keys, skip_odd_keys, allow_nan = False, True, False
    return "".join(make_encoder({}, str, encode_basestring_ascii, None, ":", ",", sort_keys, skip_odd_keys, allow_nan)(value, 0))
