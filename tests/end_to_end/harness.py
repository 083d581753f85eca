"""What the end-to-end tests share: running the program, scratch folders and ready-made studies."""
from __future__ import annotations

import fcntl
import hashlib
import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable, TypeVar

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get('FORMTALLY_BUILD', ROOT / 'build')).resolve()
PROGRAM = BUILD / 'formtally'
SAMPLES = ROOT / 'samples'
PATIENCE = 600  # Seconds. Only a hang should reach it, however loaded the machine.

T = TypeVar('T')


def run(*words: object, status: int | None = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs the program and checks its exit status, unless that is None. Options go to subprocess.run."""
    done = subprocess.run([str(PROGRAM), *map(str, words)], capture_output=True, encoding='utf-8',
                          timeout=PATIENCE, **options)
    if status is not None and done.returncode != status:
        raise AssertionError(f'{words} ended with {done.returncode}, not {status}:\n'
                             f'{done.stdout}{done.stderr}')
    return done


def wait_for(condition: Callable[[], T], what: str, pause: float = 0.05) -> T:
    """The first true value of `condition`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f'gave up waiting for {what}')
        time.sleep(pause)
    return value


def age(path: Path) -> Path:
    """Dates a file, or all files in a folder, an hour back, so that scan need not wait for it to settle."""
    then = time.time() - 3600
    for file in path.rglob('*') if path.is_dir() else [path]:
        if file.is_file():
            os.utime(file, (then, then))
    return path


def truth() -> Any:
    """The samples' right answers."""
    return json.loads((SAMPLES / 'truth.json').read_text())


def sample_scans(template: str) -> list[Path]:
    """The sample files that hold the forms of one variant."""
    names = [form['pages'][0][0] for form in truth()['forms'] if form['template'] == template]
    return [SAMPLES / 'scans' / name for name in names]


def cached(name: str, make: Callable[[Path], object]) -> Path:
    """A folder that `make` fills once for this build of the program and its data. Never change it."""
    inputs = [*BUILD.glob('formtally*'), *SAMPLES.rglob('*'), *(ROOT / 'templates').rglob('*')]
    stamps = sorted((str(path), path.stat().st_mtime_ns) for path in inputs if path.is_file())
    version = hashlib.sha256(repr(stamps).encode()).hexdigest()[:12]
    home = BUILD / f'test-cache-{os.getuid()}'
    home.mkdir(exist_ok=True)
    folder = home / f'{name}.{version}'
    with open(home / f'{name}-lock', 'w') as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            for stale in home.glob(f'{name}.*'):
                shutil.rmtree(stale)
            make(home / f'{name}.draft')
            (home / f'{name}.draft').rename(folder)
    return folder


def enrolled_study(*templates: str) -> Path:
    """A cached study with these variants' sample blanks enrolled; with all of them if none is named."""
    names = list(templates) or sorted(blank.stem for blank in (SAMPLES / 'blanks').iterdir())

    def make(study: Path) -> None:
        if names[1:]:
            shutil.copytree(enrolled_study(*names[:-1]), study)
        run('enroll', SAMPLES / 'blanks' / f'{names[-1]}.pdf', '--study', study)
    return cached('enrolled+' + '+'.join(names), make)


def scanned_study() -> Path:
    """A cached study with every sample enrolled and scanned."""
    def make(study: Path) -> None:
        shutil.copytree(enrolled_study(), study)
        run('scan', SAMPLES / 'scans', '--study', study)
    return cached('scanned', make)


class Case(unittest.TestCase):
    """A test with a scratch `folder`, and in it an empty `inbox` and the path of a `study`."""
    maxDiff = None

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix='formtally-test-'))
        self.addCleanup(shutil.rmtree, self.folder)
        self.study = self.folder / 'study'
        self.inbox = self.folder / 'inbox'
        self.inbox.mkdir()

    def use(self, study: Path) -> None:
        """Starts from a copy of a cached study."""
        shutil.copytree(study, self.study)

    def drop(self, content: Path | bytes, name: str) -> Path:
        """Puts a settled file in the inbox."""
        file = self.inbox / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.read_bytes() if isinstance(content, Path) else content)
        return age(file)

    def settings(self, text: str) -> None:
        (self.study / 'study.toml').write_text(text)

    def formtally(self, *words: object, status: int | None = 0,
                  **options: Any) -> subprocess.CompletedProcess[str]:
        """Runs a command on this test's study."""
        return run(*words, '--study', self.study, status=status, **options)

    def start(self, *words: object, **options: Any) -> subprocess.Popen[str]:
        """Starts a command on this test's study. It is killed when the test ends."""
        options = {'stdout': subprocess.PIPE, 'stderr': subprocess.PIPE, **options}
        process = subprocess.Popen([str(PROGRAM), *map(str, words), '--study', str(self.study)],
                                   encoding='utf-8', **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def scan(self, *words: object, status: int | None = 0) -> Any:
        """Scans the inbox and gives the summary."""
        return json.loads(self.formtally('scan', self.inbox, '--json', *words, status=status).stdout)

    def export(self) -> Any:
        return json.loads(self.formtally('export', '--format', 'json').stdout)
