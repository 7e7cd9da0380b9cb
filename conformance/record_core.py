"""Asks the real Zope about random set-ups, and writes its answers for core.test.ts to replay.

Usage: python3 record_core.py OUT_DIR [SEED] [SCENARIOS]
Needs zope.component and zope.location.

A question is recorded only where Zope's answer follows from its rules and not from the order in which
things happened: C3 must have an answer, and the provided interfaces form one chain.
"""
import json
import os
import random
import sys
from pathlib import Path

# Makes Zope raise, instead of guessing, where C3 has no answer. It is read on import.
os.environ["ZOPE_INTERFACE_STRICT_IRO"] = "1"

import zope.interface as zi
from zope.component.interfaces import ISite
from zope.interface.registry import Components
from zope.interface.ro import InconsistentResolutionOrderError
from zope.location import Location, inside
from zope.location.interfaces import IRoot
from zope.location.traversing import LocationPhysicallyLocatable, RootPhysicallyLocatable

CHAIN = ["Out0", "Out1", "Out2"]


class Script:
    """Runs commands on Zope, and keeps each as [command, arguments, answer]."""

    def __init__(self):
        self.named = {"Interface": zi.Interface}
        self.lines = []
        self.calls = []

    def run(self, command, *arguments):
        self.lines.append([command, list(arguments), getattr(self, command)(*arguments)])

    def each(self, names):
        return tuple(self.named[name] for name in names)

    def interface(self, name, bases):
        self.named[name] = zi.interface.InterfaceClass(name, self.each(bases) or (zi.Interface,))

    def subclass(self, name, base):
        self.named[name] = type(name, self.each(base), {})

    def instance(self, name, cls):
        self.named[name] = self.named[cls]()

    def registry(self, name):
        self.named[name] = Components(name)

    def declare(self, function, target, interfaces):
        getattr(zi, function)(self.named[target], *self.each(interfaces))

    def rebase(self, registry, bases):
        self.named[registry].__bases__ = self.each(bases)

    def register(self, kind, registry, required, provided, name, label):
        target, required, provided = self.named[registry], self.each(required), self.named[provided]
        if kind == "Utility":
            target.registerUtility(label, provided, name)
        elif kind == "Handler":
            target.registerHandler(lambda *_: self.calls.append(label), required)
        else:
            getattr(target, "register" + kind)(lambda *_: label, required, provided, name)

    def unregister(self, kind, registry, required, provided, name):
        key = {} if kind == "Utility" else {"required": self.each(required)}
        if kind != "Handler":
            key.update(provided=self.named[provided], name=name)
        return getattr(self.named[registry], "unregister" + kind)(**key)

    def order(self, name):
        return [each.__name__ for each in zi.providedBy(self.named[name]).flattened()]

    def ask(self, registry, objects, provided, name):
        source, objects, provided = self.named[registry], self.each(objects), self.named[provided]
        self.calls = []
        source.handle(*objects)
        return {
            "adapter": source.queryMultiAdapter(objects, provided, name),
            "adapters": sorted(source.getAdapters(objects, provided)),
            "subscribers": source.subscribers(objects, provided),
            "handlers": self.calls,
            "utility": source.queryUtility(provided, name),
            "utilities": sorted(source.getUtilitiesFor(provided)),
            "allUtilities": sorted(source.getAllUtilitiesRegisteredFor(provided)),
        }


def lookups(rng):
    script = Script()
    run = script.run

    def few(names, most=2):
        return rng.sample(names, min(len(names), rng.randint(0, most)))

    kinds, classes, objects, registries, keys = [], [], [], [], []
    for index in range(7):
        run("interface", f"In{index}", few(kinds))
        kinds.append(f"In{index}")
    for index, name in enumerate(CHAIN):
        run("interface", name, CHAIN[:index][-1:])
    for index in range(4):
        run("subclass", f"Class{index}", few(classes, 1))
        classes.append(f"Class{index}")
        for _ in range(2):
            run("declare", "classImplementsOnly" if rng.random() < 0.1 else "classImplements", classes[-1], few(kinds))
    for index in range(4):
        objects.append(f"object{index}")
        run("instance", objects[-1], rng.choice(classes))
        run("declare", "directlyProvides", objects[-1], few(kinds))
        run("order", objects[-1])
        run("registry", f"registry{index}")
        run("rebase", f"registry{index}", sorted(few(registries), reverse=True))
        registries.append(f"registry{index}")

    for step in range(90):
        roll, name, count = rng.random(), rng.choice(["", "", "edit", "__proto__"]), rng.choice([1, 1, 2])
        if step < 30 or roll < 0.2:
            kind = rng.choice(["Adapter", "Adapter", "Utility", "SubscriptionAdapter", "Handler"])
            required = rng.choices(kinds + classes + ["Interface"] * 2, k=count)
            keys.append([kind, rng.choice(registries), required, rng.choice(CHAIN), name * (kind in ("Adapter", "Utility"))])
            run("register", *keys[-1], f"#{step}")
        elif roll < 0.3:
            run("unregister", *rng.choice(keys))
        elif roll < 0.35:
            run("rebase", registries[-1], sorted(few(registries[:-1]), reverse=True))
        elif roll < 0.45:
            target = rng.choice(objects)
            run("declare", "directlyProvides", target, few(kinds))
            run("order", target)
        else:
            run("ask", rng.choice(registries), rng.choices(objects, k=count), rng.choice(CHAIN), name)
    return script.lines


def locations(rng):
    """A forest, as one row for each node. Nodes are written as their row's number."""
    nodes, rows = [], []

    def answer(question):
        try:
            result = question()
        except TypeError as error:
            return {"throws": error.args[0]}
        if isinstance(result, list):
            return [nodes.index(each) for each in result]
        return nodes.index(result) if isinstance(result, Location) else result

    for index in range(10):
        parent = rng.choice([None, *range(index), *range(index)])
        markers = [marker for marker, chance in [(IRoot, 0.8 if parent is None else 0.1), (ISite, 0.3)] if rng.random() < chance]
        node = Location()
        node.__parent__, node.__name__ = None if parent is None else nodes[parent], f"nœud {index}"
        zi.directlyProvides(node, *markers)
        nodes.append(node)
        info = RootPhysicallyLocatable(node) if IRoot in markers else LocationPhysicallyLocatable(node)
        questions = "getRoot getPath getParent getParents getName getNearestSite".split()
        rows.append({
            "parent": parent,
            "name": node.__name__,
            "markers": [marker.__name__ for marker in markers],
            "inside": [at for at, other in enumerate(nodes) if inside(node, other)],
            "answers": {question: answer(getattr(info, question)) for question in questions},
        })
    return rows


def record(path, scenario, rng, count):
    cases = []
    while len(cases) < count:
        try:
            cases.append(json.dumps(scenario(rng), ensure_ascii=False, separators=(",", ":")))
        except InconsistentResolutionOrderError:
            pass
    path.write_text("[\n" + ",\n".join(cases) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    out, seed, count = (sys.argv[1:] + [None, "1", "20"][len(sys.argv) - 1:])[:3]
    if out is None:
        sys.exit(__doc__)
    for file, scenario in [("lookup.json", lookups), ("location.json", locations)]:
        record(Path(out, file), scenario, random.Random(seed), int(count))
