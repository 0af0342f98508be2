"""Lists the public names of the checkout in the working directory: python -m tests.released.names > FILE

A line is a module, a name in it, and for a callable its parameters. "=" marks one that has a default.
"""

import ast
import inspect
import os
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import TypeVar, TypeVarTuple

PACKAGES = ("pecanclaims", "policies", "appraisals", "certifications")
FIELD_LISTS = ("base_fields", "base_filters", "model_fields", "__dataclass_fields__", "__annotations__")
PREFIXES = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def has_member(owner, name):
    return hasattr(owner, name) or any(name in getattr(owner, each, ()) for each in FIELD_LISTS)


def parameters(thing):
    words = []
    for each in inspect.signature(thing).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        words.append(PREFIXES.get(each.kind, "") + each.name + ("" if each.default is each.empty else "="))
    return words


def defined(body):
    for node in body:
        targets = getattr(node, "targets", None) or [getattr(node, "target", node)]
        for target in targets:
            for each in getattr(target, "elts", [target]):
                name = getattr(each, "name", None) or getattr(each, "id", "_")
                if not name.startswith("_") and name not in ("Meta", "logger"):
                    yield name, node


def line(module, name, node):
    thing = resolve_name(f"{module}:{name}") if isinstance(node, ast.FunctionDef | ast.ClassDef) else None
    try:
        return f"{module} {name}({', '.join(parameters(thing))})"
    except (TypeError, ValueError):
        return f"{module} {name}"


def lines():
    for path in sorted(path for package in PACKAGES for path in Path(package).rglob("*.py")):
        if "migrations" in path.parts or path.name in ("compat.py", "wsgi.py"):
            continue
        name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        module = import_module(name)
        yield name
        yield from (f"{name} {each}" for each in getattr(module, "__all__", ()))
        for top, node in defined(ast.parse(path.read_text()).body):
            thing = getattr(module, top, None)
            if isinstance(thing, TypeVar | TypeVarTuple):
                continue
            yield line(name, top, node)
            for member, inner in defined(node.body) if isinstance(node, ast.ClassDef) else ():
                if has_member(thing, member):
                    yield line(name, f"{top}.{member}", inner)


if __name__ == "__main__":
    import django

    sys.path.insert(0, ".")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pecanclaims.settings")
    django.setup()
    print("\n".join(lines()))
