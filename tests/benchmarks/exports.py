"""A 10,000-line incident in every format, beside a smaller one: python -m tests.benchmarks.exports"""

import platform
import sys
import tempfile
import threading
from statistics import median
from time import perf_counter, process_time, sleep

from domain.events.conversation import Heard
from handlers.documents.catalog import DOCUMENTS, DocumentMaker
from handlers.documents.exports.agency_report import AgencyReport
from handlers.documents.exports.json_county import JsonExport
from handlers.documents.folds.transcript_lines import heard_order
from handlers.documents.form_scope import FormScope
from handlers.messages.inbound import Source, Typed
from storage.db import journal as chain
from storage.db.journal_reader import open_journal
from storage.db.texts import Texts
from tests.playing import Game

LINES = 10_000
TIMES = 4
STEEPEST = 1.5
"""How much more a line may cost in the large incident than in the small one."""
ORDER = """
    ic: need Birch Tender 11
    birch: accept with 2 eta 10
    wait 10m
    birch: Tender 11 on scene
    ic: note line is holding on the north side
    ic: release Birch Tender 11
    birch: Tender 11 available
"""
TALK = 200
"""Lines of talk for each order."""


def talk(game):
    """Straight into the journal, which is many times quicker than delivering each line."""
    with game.database.writing() as connection:
        texts, last = Texts(connection), chain.head(connection)
        lines = (f"line {last.seq + n}: wind from the south, Muñoz has the east flank" for n in range(TALK))
        said = [
            Heard(
                incident=1, how="talk", speaker="ic", agency="Alder", platform="slack", text=texts.keep(line)
            )
            for line in lines
        ]
        texts.save(f"talk {last.seq}")
        chain.append(connection, last, game.drill.now, said)


def grow(game, lines):
    while True:
        game.play(ORDER)
        talk(game)
        with open_journal(game.database) as journal:
            record = DocumentMaker(journal, game.drill.now).record_of(1, "county")
            if (count := len(heard_order(record.entries, record.words))) >= lines:
                return count


def export(game, kind):
    with open_journal(game.database) as journal:
        maker = DocumentMaker(journal, game.drill.now)
        history, today = maker.history, maker.now.date()
        if kind == "json":
            return JsonExport(history, journal.spell_out, maker.head).as_json(
                history.county.incidents.values()
            )
        if kind == "report":
            return AgencyReport(history, today.replace(day=1), today, maker.now, maker.head).as_csv()
        return maker.make(kind, 1, "shared", FormScope())


def seconds(game, kind):
    """Processor time, the best of three."""
    took = []
    for _ in range(3):
        start = process_time()
        export(game, kind)
        took.append(process_time() - start)
    return min(took)


def acknowledgements(game, label):
    took = []
    for number in range(200):
        typed = Typed(f"{label} {number}", Source("drill", "ic"), "say holding", addressed=True)
        start = perf_counter()
        game.drill.engine.receive(typed)
        took.append(1000 * (perf_counter() - start))
        sleep(0.02)
    print(f"Acknowledgement {label}: median {median(took):.1f} ms, slowest {max(took):.1f} ms")
    return median(took)


def while_exporting(game):
    done = threading.Event()

    def keep_exporting():
        while not done.is_set():
            export(game, "ics214")

    exporter = threading.Thread(target=keep_exporting)
    exporter.start()
    try:
        return acknowledgements(game, "during an export")
    finally:
        done.set()
        exporter.join()


def main():
    print(f"Python {platform.python_version()}, {platform.machine()}")
    kinds = ["json", *DOCUMENTS, "report"]
    with tempfile.TemporaryDirectory() as folder, Game(url=f"sqlite:///{folder}/bench.db") as game:
        game.play("ic: activate CR 200, 40 acres of grass, staging High school\nduty taps Acknowledge")
        few = grow(game, LINES // TIMES)
        small = {kind: seconds(game, kind) for kind in kinds}
        many = grow(game, LINES)
        print(f"{'format':10}{few:>8,} lines{many:>8,} lines   cost of a line, large to small")
        steepest = 0.0
        for kind in kinds:
            large = seconds(game, kind)
            ratio = (large / many) / (small[kind] / few)
            steepest = max(steepest, ratio)
            print(f"{kind:10}{small[kind]:>12.2f} s{large:>12.2f} s{ratio:>8.2f}")
        idle = acknowledgements(game, "at rest")
        print(f"During an export it takes {while_exporting(game) / idle:.1f} times as long.")
    sys.exit(steepest > STEEPEST and f"Growth is not linear: {steepest:.2f} is over {STEEPEST}.")


if __name__ == "__main__":
    main()
