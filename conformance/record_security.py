"""Asks Pyramid who may do what in random trees, while lists change and nodes move.

Usage: record_security.py DIRECTORY [SEED] [COUNT]
"""
import json
import random
import sys
from pathlib import Path
from types import SimpleNamespace

from pyramid import authorization as pyramid

PERMISSIONS = ["view", "write", "publish", "toString"]
# A user and a group of one id must stay apart, and so must ids that look special.
IDS = ["ann", "staff", "authenticated", "__proto__"]
PSEUDO = {"everyone": pyramid.Everyone, "authenticated": pyramid.Authenticated}


def some(rng, items, most):
    return rng.sample(items, rng.randint(0, most))


def random_entry(rng):
    """[kind, principal, permissions], where None is every permission."""
    kind = rng.choices(["allow", "deny", "stopInheriting"], [6, 3, 1])[0]
    if kind == "stopInheriting":
        return [kind, None, None]
    principal = {"kind": rng.choice(["user", "user", "group", "group", *PSEUDO])}
    if principal["kind"] not in PSEUDO:
        principal["id"] = rng.choice(IDS)
    return [kind, principal, some(rng, PERMISSIONS, 3) or None]


def translate(entry):
    kind, principal, permissions = entry
    if kind == "stopInheriting":
        return pyramid.DENY_ALL
    who = PSEUDO.get(principal["kind"]) or (principal["kind"], principal["id"])
    action = pyramid.Allow if kind == "allow" else pyramid.Deny
    return (action, who, permissions or pyramid.ALL_PERMISSIONS)


def ask(caller, resource):
    known_as = [pyramid.Everyone, *(("group", each) for each in caller["groups"])]
    if "id" in caller:
        known_as += [pyramid.Authenticated, ("user", caller["id"])]
    return [each for each in PERMISSIONS if pyramid.ACLHelper().permits(resource, known_as, each)]


def record(rng):
    resources, lines = [], []
    for _ in range(60):
        command = rng.choice(["add", "list", "list", "move", "ask", "ask", "ask"]) if resources else "add"
        index = rng.randrange(len(resources)) if resources else None
        if command == "add":
            resources.append(SimpleNamespace(__parent__=None if index is None else resources[index]))
            lines.append([command, index])
        elif command == "list":
            entries = [random_entry(rng) for _ in range(rng.randint(0, 4))]
            resources[index].__acl__ = [translate(entry) for entry in entries]
            lines.append([command, index, entries])
        elif command == "move" and index > 0:
            # A parent is always older than its child, so there is no cycle.
            parent = rng.randrange(index)
            resources[index].__parent__ = resources[parent]
            lines.append([command, index, parent])
        elif command == "ask":
            caller = {"groups": some(rng, IDS, 2)}
            if rng.random() < 0.8:
                caller["id"] = rng.choice(IDS)
            lines.append([command, index, caller, ask(caller, resources[index])])
    return lines


if __name__ == "__main__":
    directory, seed, count = [*sys.argv[1:], *["1", "20"][len(sys.argv) - 2 :]]
    rng = random.Random(int(seed))
    scenarios = [json.dumps(record(rng), separators=(",", ":")) for _ in range(int(count))]
    Path(directory, "security.json").write_text("[\n" + ",\n".join(scenarios) + "\n]\n", encoding="utf-8")
