"""Records what zope.schema answers for random fields, objects and vocabularies, as cases for schema.test.ts.

    python3 record_schema.py OUT_DIR SEED SCENARIOS

It needs zope.schema 7 (Debian: python3-zope.schema), and writes OUT_DIR/schema.json. Each scenario holds every kind of
field once. Questions are left out where Python's answer has no meaning in JavaScript (2.0 against 2, a tuple against
a list), and where docs/differences.md lists a deliberate difference.
"""
import datetime
import json
import math
import pathlib
import random
import re
import sys
from decimal import Decimal
from fractions import Fraction

from zope import schema
from zope.interface import Interface, Invalid, directlyProvides
from zope.interface.interface import InterfaceClass
from zope.schema.vocabulary import SimpleVocabulary, TreeVocabulary

SAFE = 2**53 - 1
WORDS = ["", "  ", "x", "page", " page\t", "twelve chars", "up\ndown", "up\rdown", "naïve", "nai\u0308ve", "🌳🌳",
         "app.page", "app.views.page", "app..page", "app.", "_9.a_", "9a.b", "a.9", "app-page", "aé.b", "éa",
         "urn:isbn:1", " git+ssh://host/x ", "//host/x", "http://host/a b"]
WHOLES = ["0", "-0", "3", "+3", "-12", "\t5 ", "0012", "1_000", "", "3px", "0b1", "2,5", "3 4", "+-1", "1__0", "."]
DECIMALS = ["2.25", "-.25", "4.", "125.6", "2e2", "-3.5E-1", "e3", "1e", "1.2.3"]
FRACTIONS = ["1/2", "-9/4", "6/4", "1/-2", "1/2/3", "1.5/2"]
COMPLEXES = ["1+0j", "2j", "-j", "1.5-2e-1J", "(3+4j)", "1+j2", "1+2"]
HUGE = str(10**30 + 1)
COUNT = {"type": "Int", "min": 0}


def encode(value):
    """A Python value as JSON, with a tag on what JSON does not have."""
    if isinstance(value, float) and not math.isfinite(value):
        return {"$float": json.dumps(value)}
    if isinstance(value, int) and abs(value) > SAFE:
        return {"$bigint": str(value)}
    if isinstance(value, (list, tuple)):
        return [encode(item) for item in value]
    if isinstance(value, (set, frozenset)):
        return {"$set": encode(sorted(value, key=repr))}
    if isinstance(value, dict):
        return {"$map": encode(list(value.items()))}
    for kind, tag, convert in [
        (bytes, "$bytes", list),
        (Decimal, "$decimal", str),
        (Fraction, "$fraction", lambda v: [str(v.numerator), str(v.denominator)]),
        (complex, "$complex", lambda v: [v.real + 0, v.imag + 0]),
        (datetime.datetime, "$datetime", str),
        (datetime.date, "$date", str),
        (datetime.time, "$time", str),
        (datetime.timedelta, "$seconds", lambda v: int(v.total_seconds())),
    ]:
        if isinstance(value, kind):
            return {tag: convert(value)}
    return value


def describe(field):
    """A field's description as JSON. The options that hold fields or lists of choices keep their shape."""
    return {key: describe(value) if isinstance(value, dict) else encode(value) for key, value in field.items()}


def make_field(field):
    options = {re.sub("[A-Z]", lambda m: "_" + m[0].lower(), key): make_field(value) if isinstance(value, dict) else value
               for key, value in field.items() if key != "type"}
    return getattr(schema, field["type"])(**options)


def outcome(action, *arguments):
    try:
        return {"value": encode(action(*arguments))}
    except Invalid as error:
        return {"error": type(error).__name__}


def field_samples(rng):
    """Yields each kind of field with random options, the values to validate, and the texts to read."""
    def some(**options):
        return {name: rng.choice(choices) for name, choices in options.items() if rng.random() < 0.5}

    def lengths():
        return some(minLength=[1, 2], maxLength=[2, 4, 16])

    def bounds(convert):
        return some(min=[convert(-2), convert(1)], max=[convert(2), convert(200)])

    for kind in ["Text", "TextLine", "SourceText", "Password", "NativeString", "NativeStringLine", "ASCII", "ASCIILine",
                 "URI", "Id", "DottedName", "PythonIdentifier"]:
        words = [word for word in WORDS if kind != "ASCIILine" or "\r" not in word]
        trims = kind in ("URI", "Id", "DottedName", "PythonIdentifier")
        options = {**lengths(), **(some(minDots=[1], maxDots=[1, 2]) if kind == "DottedName" else {})}
        yield kind, options, [*words, 7, b"x", ["x"]], [word for word in words if word.isascii() or not trims]
    for kind in ["Bytes", "BytesLine"]:
        yield kind, lengths(), [b"", b"x", b"a\nb", b"\x00\xff\xfe", b"x" * 17, "x", [1]], ["", "x", "a\nb", "twelve chars"]
    yield "Bool", {}, [True, False, "true", 0.5], ["true", "True", "false", "", "0", "maybe"]

    plain = [-3, -2, 0, 1, 2, 3, 201, -2.5, 1.5, "1", [1]]
    exact = [10**30, Fraction(3, 2), Fraction(-5, 2)]
    floats = [-2.5, 0.5, 1.5, 200.5, math.inf, -math.inf, "1.5"]
    decimals = [Decimal("1.5"), Decimal("-2.01"), Decimal("200"), Decimal("1e400")]
    yield "Int", bounds(int), [*plain, *exact[1:], *decimals], WHOLES + DECIMALS + FRACTIONS
    yield "Integral", bounds(int), [*plain, *exact, *decimals], [*WHOLES, *DECIMALS, HUGE]
    yield "Float", bounds(float), [*floats, *exact, *decimals], [*WHOLES[:1], *WHOLES[2:], *DECIMALS, *FRACTIONS, "-inf"]
    yield "Decimal", bounds(Decimal), [*plain, *exact, *decimals], [*WHOLES[2:-2], *DECIMALS, *FRACTIONS, HUGE, "1e400"]
    yield "Rational", bounds(int), [*plain, *exact, *decimals, 2j], [*WHOLES, *DECIMALS, *FRACTIONS, *COMPLEXES, HUGE]
    yield "Real", bounds(int), [*plain, *exact, *floats, *decimals, 2j], [*WHOLES, *DECIMALS, *FRACTIONS, *COMPLEXES, HUGE]
    # Python cannot compare a complex number with a bound.
    yield "Complex", {}, [*plain, *exact, *decimals, 2j], [*WHOLES, *DECIMALS, *FRACTIONS, *COMPLEXES]
    yield "Number", {}, [*plain, *exact, *decimals, 2j], [*WHOLES[:-2], *DECIMALS, *FRACTIONS, *COMPLEXES, "1e400"]

    start = datetime.datetime(2026, 3, 4, 10, 30, tzinfo=datetime.timezone.utc)
    moments = {
        "Datetime": lambda n: start + datetime.timedelta(hours=n),
        "Date": lambda n: start.date() + datetime.timedelta(days=n),
        "Time": lambda n: (start + datetime.timedelta(minutes=n)).time(),
        "Timedelta": lambda n: datetime.timedelta(hours=n),
    }
    for kind, moment in moments.items():
        # Zope crashes on comparing a date and time with the bound of a Date.
        others = [each(1) for name, each in moments.items() if (kind, name) != ("Date", "Datetime")]
        yield kind, bounds(moment), [*map(moment, [-3, -2, 1, 2, 3, 201]), *others, "1"], []

    yield "Choice", {"values": rng.choice([["x", "y"], [1, 3], [0.5, "1"]])}, ["x", "z", "1", 1, 2, 0.5], ["x", "z"]
    lists = [[], [4], [4, 5, 6], [4, 4], [4, "x"], [-1], [None], [[4], [4]], [[4], [5]], [{"a": 1}, {"a": 1}]]
    for kind, convert in {"List": list, "Tuple": tuple, "Sequence": list, "MutableSequence": list, "Collection": list}.items():
        others = [] if kind == "Collection" else [{4}, {"a": 1}, 4]
        yield kind, {**lengths(), **some(valueType=[COUNT], unique=[True])}, [*map(convert, lists), *others], []
    for kind, convert in {"Set": set, "FrozenSet": frozenset}.items():
        yield kind, {**lengths(), **some(valueType=[COUNT])}, [*map(convert, lists[:7]), [4], "x"], []
    for kind in ["Dict", "Mapping", "MutableMapping"]:
        options = {**lengths(), **some(keyType=[{"type": "ASCIILine"}], valueType=[COUNT])}
        yield kind, options, [{}, {"a": 1}, {"a": -1}, {4: 4}, {"é": 1}, {"constructor": 1, "b": 2, "c": 3}, [], "x"], []
    for kind in ["Container", "Iterable"]:
        yield kind, {}, [[], {4}, {"a": 1}, "x", 4, True], []
    yield "InterfaceField", {}, ["x", 4], []


def field_cases(rng):
    for kind, options, values, texts in field_samples(rng):
        description = {"type": kind, **options, **({"required": False} if rng.random() < 0.3 else {})}
        field = make_field(description)
        yield {
            "field": describe(description),
            "validate": [[encode(value), outcome(field.validate, value).get("error")] for value in [None, *values]],
            "fromUnicode": [[text, outcome(field.fromUnicode, text)] for text in texts],
        }


class Thing:
    pass


def low_is_not_above_high(thing):
    if thing.low > thing.high:
        raise Invalid("low is above high")


def error_tree(error):
    """An error's name or, if it holds others, a list of its name and theirs."""
    inner = sorted(map(error_tree, getattr(error, "errors", None) or []), key=json.dumps)
    return [type(error).__name__, *inner] if inner else type(error).__name__


def object_case(rng):
    """A graph of ranges, each with a `low`, a `high`, perhaps a `next` range, and `parts`. Links may form cycles."""
    invariants = rng.random() < 0.7
    link = schema.Object(Interface, required=False, validate_invariants=invariants)
    part = schema.Object(Interface, validate_invariants=invariants)
    members = {"low": make_field(COUNT), "high": make_field(COUNT), "next": link, "parts": schema.List(part, max_length=2)}
    link.schema = part.schema = IRange = InterfaceClass("IRange", (Interface,), members)
    IRange.setTaggedValue("invariants", [low_is_not_above_high])

    rows = [{"provides": rng.random() < 0.9, "next": None, "parts": []} for _ in range(rng.randint(1, 5))]
    for index, row in enumerate(rows):
        row["values"] = {"low": rng.choice([0, 1, 1, 1, 1, 1, 8, -1, "1", None]), "high": 5}
        if rng.random() < 0.1:
            del row["values"]["high"]
        # Each range has one owner, and may link back to the first.
        owner = rows[rng.randrange(index)] if index else None
        if owner and owner["next"] is None and rng.random() < 0.5:
            owner["next"] = index
        elif owner:
            owner["parts"].append(index)
    for row in rows:
        if row["next"] is None and rng.random() < 0.3:
            row["next"] = 0

    things = [Thing() for _ in rows]
    for thing, row in zip(things, rows):
        vars(thing).update(row["values"], next=None if row["next"] is None else things[row["next"]])
        thing.parts = [things[index] for index in row["parts"]]
        directlyProvides(thing, *[IRange] * row["provides"])
    # Zope would run the first range's invariant again where a cycle closes, even on fields that have failed.
    if any(row["next"] == 0 for row in rows) and rows[0]["values"] not in ({"low": 0, "high": 5}, {"low": 1, "high": 5}):
        return object_case(rng)
    errors = sorted(([name, error_tree(error)] for name, error in schema.getValidationErrors(IRange, things[0])), key=json.dumps)
    return {"ranges": rows, "validateInvariants": invariants, "errors": errors}


VALUES = ["x", "y", "1", 1, 2, 0.5, "é", "€", "🌳", "__proto__"]


def lookups(vocabulary):
    def ask(method, key):
        try:
            term = method(key)
            return [term.token, term.value]
        except LookupError:
            return None

    return {
        "size": len(vocabulary),
        "tokens": [term.token for term in vocabulary],
        "byValue": [[value, value in vocabulary, ask(vocabulary.getTerm, value)] for value in VALUES],
        "byToken": [[token, ask(vocabulary.getTermByToken, token)] for token in ["x", "1", "é", "\\xe9", "\\u20ac", "__proto__"]],
    }


def vocabulary_case(rng):
    items = [[rng.choice([value, value, "x"]), value] for value in rng.choices(VALUES, k=rng.randint(0, 5))]
    swallow = rng.random() < 0.4
    terms = [SimpleVocabulary.createTerm(value, token) for token, value in items]
    try:
        answers = lookups(SimpleVocabulary(terms, swallow_duplicates=swallow))
    except ValueError:
        answers = None
    return {"items": items, "swallowDuplicates": swallow, "answers": answers}


def tree_case(rng):
    top = {}
    branches = [top]
    # Zope sorts each level by token, so the tokens come in that order.
    for index, value in enumerate(rng.sample(VALUES, rng.randint(1, 7))):
        branches.append(rng.choice(branches).setdefault((f"t{index}", value), {}))
    tree = TreeVocabulary.fromDict(top)

    def pairs(branch):
        return [[list(item), pairs(below)] for item, below in branch.items()]

    return {"tree": pairs(top), "answers": lookups(tree), "paths": [[value, tree.getTermPath(value)] for value in VALUES]}


def main(folder, seed, scenarios):
    rng = random.Random(seed)
    cases = []
    for _ in range(int(scenarios)):
        cases += field_cases(rng)
        for make, count in [(object_case, 15), (vocabulary_case, 6), (tree_case, 2)]:
            cases += [make(rng) for _ in range(count)]
    lines = (json.dumps(case, ensure_ascii=False, separators=(",", ":")) for case in cases)
    pathlib.Path(folder, "schema.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
