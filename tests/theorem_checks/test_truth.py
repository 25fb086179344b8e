"""Nothing that reports a failure, or `unknown`, is true."""

from tcdcheck import guarantees, verify
from tcdcheck.theorem_checks import verification


def test_a_result_is_true_only_if_its_claim_holds():
    refuted, held = verify(["front-size"], workers=1), verify(["mei-bound"], workers=1)
    both = verify(["mei-bound", "front-size"], workers=1)
    assert (bool(refuted), bool(held), bool(both), list(map(bool, both))) == (False, True, False, [True, False])
    assert (all(refuted[0].evidence), all(held[0].evidence), refuted[0].as_expected) == (False, True, True)


def test_without_names_each_claim_must_get_its_expected_verdict(monkeypatch):
    def interrupt(done, total):
        raise KeyboardInterrupt

    assert not verify(iter(()))
    monkeypatch.setattr(verification, "CLAIMS", {c: verification.CLAIMS[c] for c in ("mei-bound", "front-size")})
    assert verify(workers=1)
    interrupted = verify(workers=1, progress=interrupt)
    assert not interrupted and not all(interrupted)


def test_no_table_of_guarantees_is_true():
    table = guarantees(lambda points, size: list(range(size)), objectives=[2], budget=1)
    assert (bool(table), any(table), table[0].broken, table[0].to_json()["broken"]) == (False, False, True, True)
