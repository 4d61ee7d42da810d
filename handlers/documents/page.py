"""The transcript as one HTML file that needs nothing else, for a phone or a printer."""

import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape

from domain.events.conversation import SharedFile
from handlers.documents import transcript
from handlers.documents.dossier import Dossier
from handlers.documents.lines import DID, LINE_BREAK, Line, heard_order, story_order
from handlers.messages.wording import printable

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


def as_html(dossiers: Sequence[Dossier], most_embedded: int | None = None) -> str:
    title = transcript.title(dossiers[0]) if len(dossiers) == 1 else "Transcripts"
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>{_text(title)}</title><style>{_STYLE}</style></head><body>",
            *(part for dossier in dossiers for part in _Section(dossier, most_embedded).parts()),
            "</body></html>\n",
        ]
    )


def _text(words: str) -> str:
    return escape("\n".join(map(printable, LINE_BREAK.split(words))))


def _saved_as(name: str) -> str:
    """Whatever it was called, it cannot be saved to another folder, or as something that runs."""
    plain = re.sub(r"[^\w. -]", "_", name).strip(". ")[-100:] or "file"
    return plain if _PLAIN_ENDING.search(plain.lower()) else f"{plain}.bin"


class _Section:
    def __init__(self, dossier: Dossier, room: int | None) -> None:
        self.dossier, self.room = dossier, room

    def parts(self) -> Iterator[str]:
        dossier, day = self.dossier, ""
        yield "<section><header>"
        if dossier.incident.exercise:
            yield '<p class="drill">DRILL: an exercise, not a real incident</p>'
        yield f"<h1>{_text(transcript.title(dossier))}</h1>"
        yield from (f"<p>{_text(line)}</p>" for line in transcript.particulars(dossier))
        if summary := transcript.safety_lines(dossier):
            items = "".join(f"<li>{_text(line)}</li>" for line in summary)
            yield f"<h2>{transcript.SAFETY}</h2><ul>{items}</ul>"
        yield '<label><input type="checkbox" id="people"> Only what people said and did</label></header>'
        for line in story_order(heard_order(dossier.entries, dossier.words)):
            if day != (day := dossier.local(line.when, "%A %Y-%m-%d")):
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
                f'<div class="change"><p class="who"><b>{did}</b> {self.dossier.stamp(change.when)}</p>'
            )
            body.append(
                f'<p class="text">{_text(change.text)}</p></div>' if change.how == "edit" else "</div>"
            )
        stamp = self.dossier.stamp(line.when)
        return (
            f'<article id="{self._anchor(line)}" class="{line.how}">'
            f'<time datetime="{stamp}">{stamp[11:19]} {stamp[19:]}</time><div>{"".join(body)}</div></article>'
        )

    def _anchor(self, line: Line) -> str:
        return f"i{self.dossier.number}-{line.number}"

    def _who(self, line: Line) -> str:
        late = transcript.lateness(self.dossier, line)
        rest = f"{line.who.removeprefix(line.speaker)} {DID.get(line.how, '')}"
        return (
            f'<p class="who"><b>{_text(line.speaker)}</b>{_text(rest)} {late and f"<mark>{late}</mark>"}</p>'
        )

    def _quote(self, line: Line) -> str:
        if (parent := line.reply_to) is None:
            return '<p class="quote">In a thread</p>' if line.in_thread and line.how == "talk" else ""
        start = parent.text[:_QUOTED] + ("…" if len(parent.text) > _QUOTED else "")
        whose = f"{_text(parent.speaker)}, {self.dossier.clock(parent.when)}"
        link = f'<a href="#{self._anchor(parent)}">{whose}</a>'
        return f'<p class="quote">Replying to {link}: {_text(start)}</p>'

    def _file(self, file: SharedFile) -> str:
        words = _text(transcript.file_words(file))
        content = self.dossier.journal.file(file.ref) if file.ref else None
        if content is None:
            return f'<p class="file">Attached: {words}{", not in the record" if file.ref else ""}</p>'
        if self.room is not None:
            if len(content) > self.room:
                return f'<p class="file">Attached: {words}. Too much for chat: toneout export has it.</p>'
            self.room -= len(content)
        data, kind = b64encode(content).decode(), file.media_type
        if kind in _PICTURES:
            return f'<img src="data:{kind};base64,{data}" alt="{words}"><p class="file">{words}</p>'
        if kind in _SOUNDS:
            return f'<audio controls src="data:{kind};base64,{data}"></audio><p class="file">{words}</p>'
        link = f'download="{_text(_saved_as(file.name))}" href="data:application/octet-stream;base64,{data}"'
        return f'<p class="file">Attached: <a {link}>{words}</a></p>'
