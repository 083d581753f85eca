"""One function for each speed target."""
import json
import os
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from speed.bench import Bench, Case, Scan
from speed.meter import Cost, measure


def row(label: str, figure: str) -> None:
    print(f'  {label:<46}{figure}', flush=True)


def against(label: str, value: float, unit: str, most: float | None = None, least: float = 0) -> None:
    target = f'at least {least:g}' if most is None else f'at most {most:g}'
    met = value >= least if most is None else value <= most
    row(label, f'{value:8.2f} {unit:<6} target {target}: {"met" if met else "MISSED"}')


def per_page(label: str, seconds: float, pages: int) -> None:
    row(label, f'{1000 * seconds / pages:8.2f} ms a page')


def describe(label: str, scan: Scan) -> None:
    row(label, f'{scan.cost.wall:8.2f} s wall, {scan.cost.cpu:.2f} s CPU, {scan.pages} pages, '
               f'{scan.pages / scan.cost.wall:.1f} a second, peak {scan.cost.peak_mb:.0f} MB')


def floor(bench: Bench, case: Case) -> None:
    """A whole scan on one core beside decoding alone, in CPU time."""
    scans, own, yardstick = [], [], []
    for _ in range(bench.repeats):
        scans.append(bench.scan(case, '--jobs', 1))
        own.append(measure(bench.build / 'decode-only', 'own', case.scans))
        yardstick.append(measure(bench.build / 'decode-only', 'leptonica', case.scans))
    scan = min(scans, key=lambda scan: scan.cost.cpu)
    describe('scan', scan)
    stages: dict[str, float] = scan.summary['cpu_seconds']
    for stage, seconds in sorted(stages.items(), key=lambda entry: -entry[1]):
        per_page(f'  {stage}', seconds, scan.pages)
    per_page('  child processes, start-up and the rest', scan.cost.cpu - sum(stages.values()), scan.pages)
    per_page('scan, in all', scan.cost.cpu, scan.pages)
    jpeg = any(file.suffix.lower() in ('.jpg', '.jpeg') for file in case.scans.rglob('*'))
    for name, costs in [("formtally's decoder", own), ('Leptonica', yardstick)]:
        if int(costs[0].output) >= scan.pages or costs is own:
            cpu = min(cost.cpu for cost in costs)
            per_page(f'decode only, {name}', cpu, scan.pages)
            against('  scan against that', scan.cost.cpu / cpu, 'times', most=4 if jpeg else 6)


def cores(bench: Bench, case: Case) -> None:
    one, two = bench.best_scans((case, 1), (case, 2))
    describe('--jobs 1', one)
    describe('--jobs 2', two)
    against('two against one', one.cost.wall / two.cost.wall, 'times', least=1.8)


def layouts(bench: Bench, case: Case, count: int) -> None:
    few, many = bench.best_scans((case, 1), (bench.with_more_layouts(case, count - 1), 1))
    describe('1 layout', few)
    describe(f'{count} layouts', many)
    against(f'{count} against 1, CPU time', many.cost.cpu / few.cost.cpu, 'times', most=1.3)


def length(bench: Bench, short: Case, long: Case) -> None:
    few, many = bench.best_scans((short, 2), (long, 2))
    describe('short', few)
    describe('long', many)
    slowdown = (many.cost.wall / many.pages) / (few.cost.wall / few.pages)
    against('time a page, long against short', slowdown, 'times', most=1.15)
    against('peak memory, long against short', many.cost.peak_mb / few.cost.peak_mb, 'times', most=1.1)
    against('peak memory', many.cost.peak_mb, 'MB', most=400)


def quickest(bench: Bench, command: Callable[[], Cost]) -> float:
    return min(command().wall for _ in range(max(5, bench.repeats)))


def large_study(bench: Bench, case: Case, forms: int) -> None:
    """Starting, status, and one more night in a folder that has long been in use."""
    against('--help', quickest(bench, partial(measure, bench.build / 'formtally', '--help')), 's', most=0.1)
    inbox = bench.folder / 'inbox'
    shutil.rmtree(inbox, ignore_errors=True)
    inbox.mkdir()
    *earlier, tonight = sorted(case.scans.iterdir())
    study = bench.fresh_copy(case.study)
    bench.formtally(study, 'scan', *earlier)
    small = shutil.copytree(study, inbox / 'small-study')
    measure(bench.build / 'fill-study', study, inbox, max(0, forms - len(earlier)))
    count = json.loads(bench.formtally(study, 'status', '--json').output)['study']['forms']
    seconds = quickest(bench, partial(bench.formtally, study, 'status'))
    against(f'status on {count} forms', seconds, 's', most=0.3)
    shutil.copy2(tonight, inbox)
    for label, target in [(f'{len(earlier)} forms', small), (f'{count} forms of its folder', study)]:
        cost = bench.formtally(target, 'scan', inbox, '--json', '--no-learn')
        describe(f'one more file, after {label}', Scan(cost, json.loads(cost.output)))


def recheck(bench: Bench, case: Case, files: int) -> None:
    """An unchanged folder. Its files are links to one scan, which is read only once."""
    def make(folder: Path) -> None:
        folder.mkdir()
        first = shutil.copy2(min(case.scans.iterdir()), folder / 'scan0')
        for number in range(1, files):
            os.link(first, folder / f'scan{number}')
    folder = bench.kept(f'{files}_files', make)
    again = partial(bench.formtally, bench.fresh_copy(case.study), 'scan', folder, '--no-learn')
    again()
    row(f'scan of {files} unchanged files', f'{quickest(bench, again):8.2f} s')
