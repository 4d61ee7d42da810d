from tests.playing import Game, example_of


def test_the_board_keeps_its_sections_in_order():
    with Game(folder=example_of("gaston")) as game:
        game.play("""
            ic: activate First Street
            ic: Engine 11 on scene
            ic: evacuation order Oak Street, by the mayor
            ic: objectives search; ventilate
            ic: assign safety as safety officer
            ic: call par
            ic: board
        """)
        headings = [section.heading for section in game.last.shown[0].card.sections]
    assert headings[:4] == ["Staff", "Objectives", "PAR", "The public"]
