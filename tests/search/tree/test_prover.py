from cadenza.search.board import Board
from cadenza.search.tree import prover
from cadenza.translate import translate
from support.models.lns import Alone, shop


def test_a_dive_on_a_large_model_gives_way_once_there_is_a_schedule(monkeypatch):
    monkeypatch.setattr(prover, "FIRST_DESCENT", 100_000)
    model, board = shop("stock", 200), Board()
    first = Alone(model).search
    board.offer(first.jobs.solution(), first.objective)
    proving = prover.Prover(translate(model._data, lambda: None).problem, board, 0)
    proving.synchronise()
    began = proving.store.work
    proving.descend()
    assert proving.store.work - began < 1_000_000
    assert proving.longest_descent == 150_000
