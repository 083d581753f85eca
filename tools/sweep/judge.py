"""Compares an export with a case's truth."""
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

Json = dict[str, Any]
Page = tuple[str, int]
Verdict = Literal['right', 'flagged', 'needless', 'silent']
UNREAD: Json = {'state': 'flagged', 'value': None, 'flags': ['not in any form']}


@dataclass
class Item:
    id: str
    form: Json  # The truth about its form.
    got: Json

    @property
    def truth(self) -> Json:
        truth: Json = self.form['items'][self.id]
        return truth

    @property
    def verdict(self) -> Verdict:
        expect = self.truth['expect']
        if self.got['state'] == 'flagged':
            return 'needless' if expect == 'read' else 'flagged'
        return 'silent' if expect == 'flag' or self.got['value'] != self.truth['value'] else 'right'

    def describe(self) -> str:
        file, page = self.truth.get('crop', self.form['pages'][0])[:2]
        return (f"{self.verdict}: {file} page {page} item {self.id} "
                f"({self.truth['kind']}, {self.form['pen']}, {self.form['scanner']}): "
                f"expected {self.truth['expect']} {self.truth['value']}, "
                f"got {self.got['value']} {' '.join(self.got['flags'])}")


@dataclass
class Outcome:
    case: Path
    items: list[Item] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # Wrong totals, misplaced pages, failed commands.

    def misses(self) -> list[Item]:
        return [item for item in self.items if item.verdict in ('silent', 'needless')]


def page_of(entry: Json) -> Page:
    return Path(entry['file']).name, entry['page']


def form_faults(want: Json, got: Json) -> list[str]:
    where = '{} page {}'.format(*want['pages'][0])
    faults = []
    pages = sorted(map(page_of, got['pages']))
    if pages != sorted(map(tuple, want['pages'])) or got['template'] != want['template']:
        faults.append(f"{where}: expected {want['template']} {want['pages']}, got {got['template']} {pages}")
    if got['total'] not in (None, want['total']):
        faults.append(f"{where}: the total is {got['total']}, not {want['total']}")
    return faults


def page_faults(truth: Json, export: Json) -> list[str]:
    reasons = {page_of(entry): entry['reason'] for entry in export['set_aside']}
    faults = [f'{file} page {page} should be set aside as {reason}'
              for file, page, reason in truth['set_aside'] if reasons.get((file, page)) != reason]
    fed = Counter((page[0], page[1]) for form in [*truth['forms'], {'pages': truth['set_aside']}]
                  for page in form['pages'])
    listed = Counter(page_of(page) for form in [*export['forms'], {'pages': export['set_aside']}]
                     for page in form['pages'])
    return faults + [f'{page} is listed {listed[page]} times' for page in fed if listed[page] != 1]


def judge(case: Path, truth: Json, export: Json) -> Outcome:
    outcome = Outcome(case, faults=page_faults(truth, export))
    holder = {page_of(page): form for form in export['forms'] for page in form['pages']}
    nothing: Json = {'template': None, 'pages': [], 'items': {}, 'total': None}
    for want in truth['forms']:
        holders = [holder[file, page] for file, page in want['pages'] if (file, page) in holder]
        got = max(holders, key=holders.count, default=nothing)
        outcome.faults += form_faults(want, got)
        outcome.items += [Item(key, want, got['items'].get(key, UNREAD)) for key in want['items']]
    return outcome
