"""Makes one simulated case and runs the real program on it."""
import hashlib
import json
import os
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from sweep.judge import Outcome, judge


@dataclass
class Setup:
    build: Path
    folder: Path
    simulator_options: list[str]
    use_blanks: bool = True
    enroll_again: bool = False


def make_case(setup: Setup, seed: int) -> Path:
    """Raises ValueError when the simulator refuses its options."""
    options = hashlib.sha256(repr(setup.simulator_options).encode()).hexdigest()[:6]
    case = setup.folder / f'{seed}-{options}'
    if not (case / 'truth.json').exists():
        shutil.rmtree(case, ignore_errors=True)
        made = subprocess.run([setup.build / 'specimen', '--seed', str(seed), *setup.simulator_options, case],
                              capture_output=True, text=True)
        if made.returncode != 0:
            raise ValueError(made.stderr.strip())
        long_settled = time.time() - 3600
        for scan in (case / 'scans').iterdir():
            os.utime(scan, (long_settled, long_settled))
    return case


def formtally(setup: Setup, study: Path, *words: str | Path) -> str:
    return subprocess.run([setup.build / 'formtally', *words, '--study', study],
                          capture_output=True, text=True, check=True).stdout


def enrolled_study(setup: Setup, case: Path) -> Path:
    study, draft = case / 'enrolled', case / 'enrolling'
    if setup.enroll_again or not study.exists():
        for old in (study, draft):
            shutil.rmtree(old, ignore_errors=True)
        draft.mkdir(mode=0o700)
        for blank in sorted((case / 'blanks').iterdir()):
            formtally(setup, draft, 'enroll', blank)
        draft.rename(study)
    return study


def run_trial(setup: Setup, seed: int) -> Outcome:
    case = make_case(setup, seed)
    truth = json.loads((case / 'truth.json').read_text())
    study = case / 'study'
    shutil.rmtree(study, ignore_errors=True)
    try:
        if setup.use_blanks:
            shutil.copytree(enrolled_study(setup, case), study)
        formtally(setup, study, 'scan', case / 'scans', '--jobs', '1')
        return judge(case, truth, json.loads(formtally(setup, study, 'export', '--format', 'json')))
    except subprocess.CalledProcessError as error:
        # Its items still count, as unread: leaving a hard case out would flatter the rates.
        outcome = judge(case, truth, {'forms': [], 'set_aside': []})
        outcome.faults = [f'{error.cmd[1]} ended with status {error.returncode}: {error.stderr.strip()}']
        return outcome
