"""Writes transcripts as one self-contained HTML file, for a phone or a printer."""

import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape

from domain.events.conversation import SharedFile
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.transcript_lines import VERB_FOR, Line, heard_order, time_order
from handlers.documents.formatting import DRILL_BANNER, printable_lines
from handlers.documents.transcripts import plain_text

MOST_EMBEDDED = 30 * 2**20
"""Bytes of shared files in a page that is sent in chat. Encoded, they stay under Telegram's 50 MB."""
_QUOTED = 90
_PICTURES = ("image/jpeg", "image/png", "image/gif", "image/webp")
_SOUNDS = ("audio/ogg", "audio/mpeg", "audio/mp4", "audio/webm", "audio/wav")
_PLAIN_ENDING = re.compile(
    r"\.(jpe?g|png|gif|webp|heic|og[ga]|mp[34]|m4a|mov|webm|wav|pdf|txt|csv|docx|xlsx|km[lz]|gpx)$"
)
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src data:"
_STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; color: #111; background: #fff; margin: 0 auto; padding: 12px;
  max-width: 54em; overflow-wrap: anywhere }
h1 { font-size: 1.4em; margin: .4em 0 .2em }
h2 { font-size: 1em; margin: 1.2em 0 0; padding: .2em 0; border-bottom: 2px solid #111; break-after: avoid }
p { margin: 0 }
header p, .who, time, .quote, .file { color: #444; font-size: .87em }
.drill { border: 2px solid #111; padding: .3em; font-weight: bold; color: #111 }
article { display: grid; grid-template-columns: 7.5em minmax(0, 1fr); padding: .35em 0;
  border-bottom: 1px solid #ddd; break-inside: avoid }
article:target { background: #fff6d6 }
time { font-variant-numeric: tabular-nums; white-space: nowrap }
.who b { color: #111 }
.text { white-space: pre-wrap; unicode-bidi: plaintext }
.notice .text { font-size: .9em; color: #333; border-left: 3px solid #bbb; padding-left: .6em }
.period { border-top: 3px double #111; font-weight: bold }
.quote, .change { border-left: 3px solid #369; padding-left: .6em; margin: .2em 0 }
.change { border-color: #a40 }
.gone { text-decoration: line-through }
mark, kbd { font: inherit; font-size: .87em; border: 1px solid #888; border-radius: 3px; padding: 0 .3em }
mark { background: #ffe9a8 }
img, audio { display: block; max-width: 100%; max-height: 22em; margin: .3em 0 }
a { color: #147 }
body:has(#people:checked) .notice { display: none }
label { display: block; padding: .5em 0 }
@media screen and (max-width: 34em) { article { display: block } time { float: right; margin-left: .6em } }
@page { margin: 16mm 14mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif } }
@media print { body { font-size: 9.5pt; padding: 0; max-width: none }
  audio, label:has(:not(:checked)) { display: none }
  a { color: inherit; text-decoration: none } section + section { break-before: page } }
"""


def as_html(records: Sequence[IncidentRecord], most_embedded: int | None = None) -> str:
    title = records[0].title if len(records) == 1 else "Transcripts"
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>{_text(title)}</title><style>{_STYLE}</style></head><body>",
            *(part for record in records for part in _Section(record, most_embedded).parts()),
            "</body></html>\n",
        ]
    )


def _text(words: str) -> str:
    return escape(printable_lines(words))


def _saved_as(name: str) -> str:
    """Whatever it was called, it cannot be saved to another folder, or as something that runs."""
    plain = re.sub(r"[^\w. -]", "_", name).strip(". ")[-100:] or "file"
    return plain if _PLAIN_ENDING.search(plain.lower()) else f"{plain}.bin"


class _Section:
    def __init__(self, record: IncidentRecord, bytes_left: int | None) -> None:
        self.record, self.bytes_left = record, bytes_left

    def parts(self) -> Iterator[str]:
        record, day = self.record, ""
        yield "<section><header>"
        if record.incident.exercise:
            yield f'<p class="drill">{DRILL_BANNER}</p>'
        yield f"<h1>{_text(record.title)}</h1>"
        yield from (f"<p>{_text(line)}</p>" for line in plain_text.header_lines(record))
        if summary := plain_text.safety_lines(record):
            items = "".join(f"<li>{_text(line)}</li>" for line in summary)
            yield f"<h2>{plain_text.SAFETY}</h2><ul>{items}</ul>"
        yield '<label><input type="checkbox" id="people"> Only what people said and did</label></header>'
        for line in time_order(heard_order(record.entries, record.words)):
            if day != (day := record.local(line.when, "%A %Y-%m-%d")):
                yield f"<h2>{day}</h2>"
            yield self._article(line)
        yield "</section>"

    def _article(self, line: Line) -> str:
        deleted = any(change.how == "deletion" for change in line.changes)
        body = [self._who(line), self._quote(line)]
        body.append(f'<p class="text{" gone" if deleted else ""}">{_text(line.text)}</p>')
        body.append(" ".join(f"<kbd>{_text(label)}</kbd>" for label in line.buttons))
        body += map(self._file, line.files)
        for change in line.changes:
            did = "Edited" if change.how == "edit" else "Deleted"
            body.append(
                f'<div class="change"><p class="who"><b>{did}</b> {self.record.stamp(change.when)}</p>'
            )
            body.append(
                f'<p class="text">{_text(change.text)}</p></div>' if change.how == "edit" else "</div>"
            )
        stamp = self.record.stamp(line.when)
        return (
            f'<article id="{self._anchor(line)}" class="{line.how}">'
            f'<time datetime="{stamp}">{stamp[11:19]} {stamp[19:]}</time><div>{"".join(body)}</div></article>'
        )

    def _anchor(self, line: Line) -> str:
        return f"i{self.record.number}-{line.number}"

    def _who(self, line: Line) -> str:
        late = plain_text.lateness(self.record, line)
        rest = f"{line.who.removeprefix(line.speaker)} {VERB_FOR.get(line.how, '')}"
        return (
            f'<p class="who"><b>{_text(line.speaker)}</b>{_text(rest)} {late and f"<mark>{late}</mark>"}</p>'
        )

    def _quote(self, line: Line) -> str:
        if (parent := line.reply_to) is None:
            return '<p class="quote">In a thread</p>' if line.in_thread and line.how == "talk" else ""
        start = parent.text[:_QUOTED] + ("…" if len(parent.text) > _QUOTED else "")
        whose = f"{_text(parent.speaker)}, {self.record.clock(parent.when)}"
        link = f'<a href="#{self._anchor(parent)}">{whose}</a>'
        return f'<p class="quote">Replying to {link}: {_text(start)}</p>'

    def _file(self, file: SharedFile) -> str:
        words = _text(plain_text.file_words(file))
        content = self.record.journal.file(file.ref) if file.ref else None
        if content is None:
            return f'<p class="file">Attached: {words}{", not in the record" if file.ref else ""}</p>'
        if self.bytes_left is not None:
            if len(content) > self.bytes_left:
                return f'<p class="file">Attached: {words}. Too much for chat: toneout export has it.</p>'
            self.bytes_left -= len(content)
        data, kind = b64encode(content).decode(), file.media_type
        if kind in _PICTURES:
            return f'<img src="data:{kind};base64,{data}" alt="{words}"><p class="file">{words}</p>'
        if kind in _SOUNDS:
            return f'<audio controls src="data:{kind};base64,{data}"></audio><p class="file">{words}</p>'
        link = f'download="{_text(_saved_as(file.name))}" href="data:application/octet-stream;base64,{data}"'
        return f'<p class="file">Attached: <a {link}>{words}</a></p>'
