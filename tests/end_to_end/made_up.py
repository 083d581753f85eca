"""Studies whose every value a test has chosen, for the tests of export and compare."""
from __future__ import annotations

import csv
import io
import json
import subprocess
import zlib
from pathlib import Path
from typing import Any

from harness import BUILD, Case, cached

QIDS = [str(item) for item in range(1, 17)]
IDS = [str(item) for item in range(1, 10)] + ['9A', '9B'] + [str(item) for item in range(10, 31)]
GAPS = {'?': 'awaiting_review', 'u': 'unanswered', 'x': 'cannot_tell', '_': 'skipped'}
FLAGGED = {'state': 'flagged', 'suggestion': ['1'], 'flags': ['correction']}


def form(file: str, marks: str, decisions: tuple[Any, ...] = (), **more: Any) -> dict[str, Any]:
    """A character an item: a digit, _ blank, ? flagged, u confirmed unanswered, x cannot tell."""
    marked = dict(zip(QIDS if len(marks) == len(QIDS) else IDS, marks, strict=True))
    items = {item: {'state': 'read', 'values': [mark]} if mark.isdigit()
             else {'state': 'blank'} if mark == '_' else FLAGGED for item, mark in marked.items()}
    settled = [{'key': item, 'cannot_tell': mark == 'x'} for item, mark in marked.items() if mark in 'ux']
    return {'file': file, 'template': 'qids-sr16-plain' if len(marks) == len(QIDS) else 'ids-sr30',
            'items': items, 'marks': marked, 'fields': {}, 'decisions': [*settled, *decisions], **more}


def add_run(study: Path, plans: list[dict[str, Any]]) -> None:
    subprocess.run([BUILD / 'made_up_study', study, '/dev/stdin'], input=json.dumps(plans).encode(),
                   check=True)


# Totals are worked out by hand.
FORMS = [
    form('a/1.tif', '210322__12122112', subject='007', visit='week0', date='2026-01-05', total=17,
         template='qids-sr16-epi0905', fields={'on_visit_date': 'true', 'score_total': '17', 'initials': ''}),
    form('a/2.tif', '100010__01001100', subject='007', visit='week4', date='2026-02-02', total=5),
    form('b/Zoë.tif', '1000?0_0_00?0000', subject='Zoë-3', visit='week0', date='2026-01-06', total=None),
    form('c/<i>4_x0041_.tif', '2000u1_0_x000000', subject='=1+1', visit='week0', total=None),
    form('d/5.tif', '1111222221_22__11110111111111113', subject='007', visit='week0',
         date='2026-01-05', total=36),
    form('e/' + 'très long/' * 30 + '6.tif', '00001_10_0000000', subject='<r>S6</r>', visit='week4',
         date='2026-02-03', total=2),
]
OTHERS = [
    form('f/7.tif', '0' * 16, ({'target': 'exclusion', 'values': ['excluded'], 'reason': '=A test sheet'},)),
    {'file': 'g/back.tif', 'reason': 'blank'},
    {'file': 'g/broken.pdf', 'reason': 'unreadable', 'detail': 'It is cut short.'},
]


def made_up_study() -> Path:
    """A cached study of FORMS and OTHERS; the last two of FORMS, and OTHERS, come in a second run."""
    def make(study: Path) -> None:
        add_run(study, FORMS[:4])
        add_run(study, FORMS[4:] + OTHERS)
    return cached(f'made-up-{zlib.crc32(json.dumps(FORMS + OTHERS).encode()):08x}', make)


def prefix(plan: dict[str, Any]) -> str:
    return 'ids' if plan['template'] == 'ids-sr30' else 'qids'


def values(plan: dict[str, Any]) -> dict[str, str]:
    """What each item's column should hold."""
    return {f'{prefix(plan)}_{item.lower()}': mark if mark.isdigit() else ''
            for item, mark in plan['marks'].items()}


def csv_rows(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


class MadeUpCase(Case):
    """A test that starts from the made-up study."""

    def setUp(self) -> None:
        super().setUp()
        self.use(made_up_study())

    def rows(self, name: str, *words: object) -> list[dict[str, str]]:
        return csv_rows(self.formtally('export', '--format', name, '--raw', *words).stdout)

    def file(self, name: str, *words: object) -> Path:
        path = self.folder / f'out.{name}'
        self.formtally('export', '--format', name, '--output', path, *words)
        return path
