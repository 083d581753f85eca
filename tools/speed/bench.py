"""The scans and studies that are timed, made once and kept."""
import json
import os
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from speed.meter import Cost, measure

VARIANTS = ['qids-sr16-plain', 'qids-sr16-epi0905', 'qids-sr16-clinic', 'qids-sr16-rush2003', 'ids-sr30']


@dataclass
class Case:
    """Scans, and a study that knows their printings and nothing else."""
    name: str
    scans: Path
    study: Path


@dataclass
class Scan:
    cost: Cost
    summary: Any

    @property
    def pages(self) -> int:
        return int(self.summary['pages_read'])


@dataclass
class Bench:
    build: Path
    folder: Path
    repeats: int

    def formtally(self, study: Path, *words: object) -> Cost:
        return measure(self.build / 'formtally', *words, '--study', study, fine=(0, 1))

    def kept(self, name: str, make: Callable[[Path], object]) -> Path:
        done, draft = self.folder / name, self.folder / f'{name}.draft'
        if not done.exists():
            shutil.rmtree(draft, ignore_errors=True)
            make(draft)
            draft.rename(done)
        return done

    def simulate(self, *options: object) -> Path:
        def make(folder: Path) -> None:
            measure(self.build / 'specimen', *options, folder)
            long_settled = time.time() - 3600
            for scan in folder.glob('scans/*'):
                os.utime(scan, (long_settled, long_settled))
        return self.kept('_'.join(str(option).lstrip('-') for option in options), make)

    def printing(self, scanner: str, filing: str, pages: int) -> Path:
        """About so many pages, always of the same printing."""
        options = ['--seed', 1, '--variant', VARIANTS[0], '--scanner', scanner, '--filing', filing]
        truth = json.loads((self.simulate(*options, '--forms', 1) / 'truth.json').read_text())
        return self.simulate(*options, '--forms', max(1, pages // len(truth['forms'][0]['pages'])))

    def case(self, folder: Path, name: str) -> Case:
        """From a folder with blanks/, scans/ and perhaps form.json."""
        blanks = sorted(folder.glob('blanks/*'))
        if not blanks:
            raise ValueError(f'{folder} has no blanks/: give --study, a study that knows these printings')

        def enroll(study: Path) -> None:
            if (folder / 'form.json').exists():
                self.formtally(study, 'enroll', *blanks, '--form', folder / 'form.json')
                return
            for blank in blanks:
                self.formtally(study, 'enroll', blank)
        return Case(name, folder / 'scans', self.kept(f'study_{folder.resolve().name}', enroll))

    def with_more_layouts(self, case: Case, count: int) -> Case:
        def enroll(study: Path) -> None:
            shutil.copytree(case.study, study)
            for seed in range(101, 101 + count):
                variant = VARIANTS[seed % len(VARIANTS)]
                other = self.simulate('--seed', seed, '--variant', variant, '--forms', 0)
                self.formtally(study, 'enroll', *other.glob('blanks/*'))
        return Case(case.name, case.scans, self.kept(f'{case.study.name}_and_{count}', enroll))

    def fresh_copy(self, study: Path) -> Path:
        shutil.rmtree(self.folder / 'scratch', ignore_errors=True)
        return Path(shutil.copytree(study, self.folder / 'scratch'))

    def scan(self, case: Case, *options: object) -> Scan:
        study = self.fresh_copy(case.study)
        cost = self.formtally(study, 'scan', case.scans, '--json', '--no-learn', *options)
        scan = Scan(cost, json.loads(cost.output))
        if not scan.summary['changes']['forms']:
            raise ValueError(f'{case.scans}: no form was read, so there is nothing to time')
        return scan

    def best_scans(self, *runs: tuple[Case, int]) -> list[Scan]:
        """The quickest scan of each case with so many jobs. They take turns, to share busy spells."""
        rounds = [[self.scan(case, '--jobs', jobs) for case, jobs in runs] for _ in range(self.repeats)]
        return [min((scans[i] for scans in rounds), key=lambda scan: scan.cost.wall)
                for i in range(len(runs))]
