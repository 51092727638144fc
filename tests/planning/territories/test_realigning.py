import json

import pytest

from fieldroutes.model.territories import Proposal
from fieldroutes.planning.codec import decode, encode
from fieldroutes.planning.territories import draw, proposals
from tests.planning.making import scattered, team
from tests.planning.territories.lists import market, valued

SHOPS = valued(scattered(420))


@pytest.fixture(scope="module")
def before():
    return draw(market(SHOPS, team("A B C D E F")), "visits").owners


@pytest.mark.parametrize(("names", "least"), [("A B C D E F G", 60), ("B C D E F", 70)])
def test_proposals_run_from_fewest_moves_to_cleanest_borders(before, names, least):
    offered = proposals(market(SHOPS, team(names)), before, "visits")
    moves, overlaps = [len(p.moved) for p in offered], [p.overlap for p in offered]
    assert 2 <= len(offered) <= 3
    assert (moves, overlaps) == (sorted(set(moves)), sorted(overlaps, reverse=True))
    assert moves[0] == pytest.approx(least, abs=0.02 * len(SHOPS))
    assert overlaps[-1] <= 0.01
    for proposal in offered:
        owners = proposal.territories.owners
        moved = [shop for shop in SHOPS if owners[shop.id] != before[shop.id]]
        assert proposal.moved == tuple(shop.id for shop in moved)
        assert proposal.value_moved == sum(shop.value for shop in moved)
        assert proposal.territories.deviation <= 0.05
        starts = [(place.rep, owners[place.shop_id]) for place in proposal.starting_places]
        assert starts == [("G", "G")] * ("G" in names)
        assert decode(Proposal, json.loads(json.dumps(encode(proposal)))) == proposal


def test_even_territories_need_no_proposal_and_drifted_ones_get_one(before):
    reps = team("A B C D E F")
    assert proposals(market(SHOPS, reps), before, "visits") == ()
    closed = [shop for shop in SHOPS if before[shop.id] == "A"][:25]
    offered = proposals(market([s for s in SHOPS if s not in closed], reps), before, "visits")
    assert offered[0].territories.deviation <= 0.05
    assert len(offered[0].moved) <= 25
