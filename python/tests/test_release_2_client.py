"""A script written against release 2's package. It must go on passing as it is: never change it."""

import dataclasses
from pathlib import Path

import bboltz
import pytest

RESULT_FIELDS = """name quantity component species time position velocity speed_above energy_above radius_above surface mean
standard_error unit verdict reason truncation exact realizations method estimator generations mean_edges overflowed stopped_by
sweep more"""
OPTIONS = """realizations precision max_time seed method estimator generations backend device threads stack_depth checkpoint
checkpoint_every shard plot strict progress"""


def test_every_name_is_still_there() -> None:
    names = "BboltzWarning Error NotTrustedWarning Options ProblemError Progress Result RunError Solution"
    assert {*names.split(), "bkw", "check", "example", "merge", "run", "toy", "trap"} <= set(bboltz.__all__)
    assert set(RESULT_FIELDS.split()) <= {field.name for field in dataclasses.fields(bboltz.Result)}
    assert set(OPTIONS.split()) <= set(bboltz.Options.__annotations__)


def test_a_sweep_and_a_report() -> None:
    tube = bboltz.example("tube", folder=".")
    assert bboltz.check(tube, set={"gas.model": "none"})["measure"][0]["quantity"] == "transmission"
    solution = bboltz.run(
        tube,
        set={"gas.model": "none"},
        only="through",
        sweep={"surface.inlet.temperature": [100, 400]},
        report="tube.html",
        precision="0.3%",
        seed=1,
        backend="cpu",
        threads=1,
        strict=True,
    )
    assert [result.sweep["surface.inlet.temperature"] for result in solution.results] == [100, 400]
    for result in solution.results:
        assert result.trusted
        assert abs(result.mean - 0.514231) < min(4 * result.standard_error, 0.007)
    assert (solution.backend, solution.seed, solution.refused, solution.interrupted) == ("cpu", 1, [], False)
    assert len(solution.to_pandas()) == 2
    assert Path("tube.html").stat().st_size > 0


def test_the_papers_cases_and_a_merge() -> None:
    for number in (1, 2):
        bboltz.bkw(time=1, velocity=(3, 0, 0), realizations=1e5, shard=f"{number}/2", checkpoint=f"{number}.ckpt")
    merged = bboltz.merge("1.ckpt", "2.ckpt", checkpoint="sum.ckpt")
    toy = bboltz.toy(time=0.5, realizations=1e5)
    [trap] = bboltz.trap(time=1, position=(0, 0, 0), start="maxwell", realizations=1e3).results
    assert trap.mean == pytest.approx(trap.exact)
    for [result] in (merged.results, toy.results):
        assert result.realizations == 100_000
        assert abs(result.mean - result.exact) < min(4 * result.standard_error, 0.03 * result.exact)


def test_bad_input_raises() -> None:
    with pytest.raises(bboltz.ProblemError, match="gas"):
        bboltz.run({"gas": {"name": "no such gas"}})
