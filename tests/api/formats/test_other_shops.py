"""Flow shops, open shops, flexible shops with setups, and files that we do not know."""

from itertools import permutations

import pytest

from cadenza import FormatError, read
from support.command import saved
from support.files.samples import FLEXIBLE, TAILLARD, content, read_content, ways

# Here the best order that all machines keep takes longer than the best schedule, of 12.
JOBS = [(1, 4, 4, 1), (4, 1, 1, 4)]
FLOW_SHOP = "2 4\n1 4\n4 1\n4 1\n1 4\n"
OPEN_SHOP = "3 3\n5 1 1\n1 5 1\n1 1 5\n"


def best(model):
    result = model.solve(workers=1)
    assert result.status == "optimal"
    return result.objective


def in_one_order(jobs):
    ends = [0] * len(jobs[0])
    for job in jobs:
        for k, duration in enumerate(job):
            ends[k] = max(ends[k], ends[k - 1] if k else 0) + duration
    return ends[-1]


def test_a_flow_shop_in_each_layout():
    model = read_content(FLOW_SHOP)
    assert best(model) == min(map(in_one_order, permutations(JOBS))) == 14
    headed = (
        "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
        + FLOW_SHOP.replace("2 4\n", "2 4 873654221 14 12\nprocessing times :\n")
    )
    assert content(read_content(headed)) == content(model)
    assert content(read_content(headed.replace("4 1", "9 9") + headed, instance="2")) == content(
        model
    )
    pairs = "2 4\n0 1 1 4 2 4 3 1\n0 4 1 1 2 1 3 4\n"
    for text in (pairs, "2 4\n1 4 4 1\n4 1 1 4\n"):
        assert content(read_content(text, "flowshop")) == content(model)
    assert best(read_content(pairs)) == 12


def test_an_open_shop(tmp_path):
    with pytest.warns(UserWarning, match="read as an open shop.*--format flowshop"):
        model = read(saved(tmp_path, "shop.txt", OPEN_SHOP))
    assert ways(model)["J1.2"] == [(1, {"M2": 1, "J1": 1})]
    assert (best(model), best(read_content(OPEN_SHOP, "flowshop"))) == (7, 9)
    headed = (
        "number of jobs, number of machines, time seed, machine seed, upper bound, lower bound :\n"
        "2 2 1 1 9 9\nprocessing times :\n1 5\n5 1\nmachines :\n2 1\n2 1\n"
    )
    assert (best(read_content(headed)), best(read_content(headed, "jobshop"))) == (6, 7)
    assert ways(read_content(TAILLARD, "openshop"))["J1.0"] == [(5, {"M2": 1, "J1": 1})]


@pytest.mark.parametrize(
    "text",
    ["20 20\n" + ("7 " * 20 + "\n") * 20, "2 4\n1 4 4 1\n4 1 1 4\n"],
    ids=["square", "by job"],
)
def test_a_table_that_may_be_either_needs_the_format(text):
    with pytest.raises(FormatError, match="--format flowshop or --format openshop"):
        read_content(text)


def test_a_job_shop_that_is_cut_in_half_is_no_flow_shop():
    with pytest.raises(FormatError, match="cut off"):
        read_content("4 2\n0 3 1 2\n1 4 0 5\n")


def test_setups_between_operations_or_between_jobs():
    shop = "2 2 1.5\n2 1 1 3 1 2 1\n1 2 1 4 2 99\n"
    by_operation = "0 1000000 2\n1000000 1000000 1000000\n5 1000000 0\n" + "0 0 0\n" * 3
    for setups in (by_operation, "0 2\n5 0\n0 0\n0 0\n"):
        result = read_content(shop + setups).solve(workers=1)
        assert result.objective == 3 + 2 + 4
        assert [(own.resource, own.start, own.end) for own in result.changeovers] == [("M1", 3, 5)]
    with pytest.raises(FormatError, match="promises 6 setup rows, but only 5"):
        read_content(shop + by_operation.removesuffix("0 0 0\n"))
    with pytest.raises(FormatError, match="not setup times"):
        read_content(FLEXIBLE + "1 1 1 1 1\n")


@pytest.mark.parametrize(
    "text",
    [
        "30 4 3 2\n12 13 4 12\n5 6 7 8\n9 9 9 9\n",
        "NAME: tour\nNODE_COORD_SECTION\n1 565.0 575.0\n2 25.0 185.0\n3 345.0 750.0\n",
        "<project><task duration='3'/></project>",
        "5 9\n1 2 7\n2 3 4\n3 4 1\n",
        "Dear planner,\nthe orders follow.\n",
    ],
)
def test_an_unknown_file_is_called_that(text):
    with pytest.raises(FormatError, match="not a kind of file that Cadenza knows"):
        read_content(text)


def test_options_for_tables_are_not_passed_over(tmp_path):
    with pytest.raises(FormatError, match="--objective is for tables"):
        read(saved(tmp_path, "shop.txt", FLOW_SHOP), objective="lateness")
