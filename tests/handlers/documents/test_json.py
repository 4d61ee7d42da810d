from tests.playing import Game, example_of


def test_the_scene_is_in_the_json():
    with Game(folder=example_of("gaston")) as game:
        game.play("ic: activate First Street\nic: Engine 11, Ladder 11 dispatched")
        assert game.json["incidents"][0]["par"] is None
        game.play("""
            ic: objectives search the second floor; hold it to the building
            ic: Engine 11 passport: captain, engineer, nozzle
            ic: assign Engine 11 to division 2
            ic: assign safety as safety officer
            ic: par
            ic: Engine 11 par 2
        """)
        incident = game.json["incidents"][0]
        game.play("ic: Engine 11 par 3\nic: Ladder 11 has par")
        later = game.json["incidents"][0]["par"]

    engine, ladder = ({"agency": "Alder", "unit": name} for name in ("Engine 11", "Ladder 11"))
    assert (incident["par"]["complete"], incident["par"]["outstanding"]) == (False, [engine, ladder])
    assert incident["par"]["short"] == [engine | {"counted": 2, "expected": 3}]
    assert (later["complete"], later["outstanding"]) == (True, [])
    assert incident["objectives"] == ["search the second floor", "hold it to the building"]
    assert incident["roles"] == {"safety officer": ["safety"]}
    assert incident["assignments"][0]["division"] == "Division 2"
    assert [each["name"] for each in incident["assignments"][0]["members"]] == [
        "captain",
        "engineer",
        "nozzle",
    ]


def test_periods_and_cases_are_in_the_json(closed):
    (incident,) = closed.json["incidents"]

    assert [(period["begins"][11:16], period["ends"][11:16]) for period in incident["periods"]] == [
        ("14:00", "14:59"),
        ("14:59", "15:59"),
    ]
    assert [(case["by"], case["outcome"]) for case in incident["grievances"]] == [
        ("birch", "upheld by the committee")
    ]
