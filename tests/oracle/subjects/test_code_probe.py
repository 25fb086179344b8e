from tcdcheck import check


def annotated(points):
    def rank(
        x: list[float],
        others: list[list[float]],
    ) -> int:
        better = [y for y in others if y != x and all(a >= b for a, b in zip(y, x))]
        return 1 + max((rank(y, better) for y in better), default=-1)

    if len(points) > 1000:
        return None
    return [rank(x, points) for x in points]


def test_annotations_are_not_lines_that_never_ran():
    verdict = check(annotated, "ranks", kind="list", stages=["fixed"])
    assert list(verdict.details["scope"]["lines_never_run"].values()) == [[annotated.__code__.co_firstlineno + 9]]
