from tests.playing import Game, example_of, plan_in


def test_a_plan_can_allow_one_free_strike_team_for_all_its_neighbours():
    plan = plan_in(example_of("monterey"))
    outside = plan.outside.model_copy(update={"free_teams_per": "county"})
    with Game(plan.model_copy(update={"outside": outside})) as game:
        for order in ("LAC-1 E-1 to Kern", "CZU-2 E-1 to Santa Cruz", "SCU-3 E-1 to Santa Clara"):
            game.play(f"dispatch: outside order {order}: 1 type 1 strike team, immediate need")

        assert [game.requests(n)[0]["status"] == "held" for n in (1, 2, 3)] == [False, False, True]


def test_the_last_paper_leaves_no_deadline_that_looks_days_overdue():
    with Game(folder=example_of("monterey")) as game:
        game.play("""
            dispatch: outside order SHU-500 E-9 to Shasta: strike team of 1 type 3 engine
            alder taps Accept
            birch-leader taps Accept
            birch-leader: returned
            wait 2d
            birch-leader: evaluations sent
            birch-leader: summary
        """)
        game.play("birch-leader: nothing to add\n" * 5)

        assert game.drill.engine.next_deadline() == game.drill.now
