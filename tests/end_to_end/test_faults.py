"""Real kills and a real full file system. Whatever happens, the next run gives what one clean run gives."""
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import BUILD, enrolled_study, wait_for
from paper import PLAIN, URGENT, PlainCase, pages_of, tiff
from reviewing import Client


def with_switch(**plan):
    """An environment for tests/kill_switch. The sanitizers would rather be loaded before it."""
    return {**os.environ, 'LD_PRELOAD': str(BUILD / 'libkill_switch.so'), **plan,
            'ASAN_OPTIONS': os.environ.get('ASAN_OPTIONS', '') + ':verify_asan_link_order=0'}


class FaultCase(PlainCase):
    def setUp(self):
        super().setUp()
        first, second = pages_of(URGENT)
        self.drop(tiff(first), 'a1.tif')
        self.drop(tiff(second), 'a2.tif')
        self.drop(tiff(second), 'copy.tif')
        self.drop(b'', 'empty.pdf')
        log = self.folder / 'steps'
        self.formtally('scan', self.inbox, status=1, env=with_switch(KILL_LOG=str(log)))
        self.steps = log.read_text()
        self.clean = self.outcome()
        self.assertEqual([form['total'] for form in self.clean[0]['forms']], [21])

    def afresh(self):
        shutil.rmtree(self.study, ignore_errors=True)
        self.use(enrolled_study(PLAIN))

    def outcome(self):
        originals = sorted(file.name for file in (self.study / 'originals').rglob('*'))
        return self.export(), originals

    def check_recovery(self):
        self.assertIn(self.formtally('scan', self.inbox, status=None).returncode, [0, 1])
        self.assertEqual(self.outcome(), self.clean)
        self.formtally('verify')

    def signalled_at(self, step, number):
        self.afresh()
        return self.start('scan', self.inbox, env=with_switch(KILL_AT=f'{step} {number:d}'))


class Kills(FaultCase):
    def test_kill_at_each_kind_of_step(self):
        # The first step of each run of like steps, and some amid the database's writes.
        starts = [next(run)[0] for _, run in itertools.groupby(enumerate(self.steps), lambda step: step[1])]
        every = 1 if 'FORMTALLY_EVERY_KILL' in os.environ else len(self.steps) // 4
        statuses = []
        for step in sorted({*starts, *range(0, len(self.steps), every)}):
            with self.subTest(step=step):
                statuses.append(self.signalled_at(step, signal.SIGKILL).wait())
                self.check_recovery()
        self.assertGreaterEqual(statuses.count(-signal.SIGKILL), 8)

    def test_a_power_cut_loses_what_was_not_yet_on_the_disk(self):
        first_copy = self.steps.index('r')
        self.assertEqual(self.signalled_at(first_copy + 1, signal.SIGKILL).wait(), -signal.SIGKILL)
        copies = [file for file in (self.study / 'originals').rglob('*') if file.is_file()]
        self.assertTrue(copies)
        for file in copies:
            size = file.stat().st_size
            file.unlink()
            file.write_bytes(bytes(size))
        self.check_recovery()

    def test_interrupts_stop_cleanly(self):
        for number in [signal.SIGINT, signal.SIGTERM]:
            scan = self.signalled_at(self.steps.index('r'), number)
            self.assertIn('interrupted. Finished work is kept', scan.communicate()[1])
            self.assertEqual(scan.returncode, 3)
            self.check_recovery()

    def test_others_work_beside_a_scan_and_a_second_scan_waits(self):
        first = self.signalled_at(self.steps.index('r'), signal.SIGSTOP)
        wait_for(lambda: ') T ' in Path(f'/proc/{first.pid}/stat').read_text(), 'the scan to pause')
        second = self.start('scan', self.inbox, '--json')
        self.assertIn('Another scan', second.stderr.readline())
        self.formtally('status')
        self.assertEqual(self.export()['forms'], [])
        self.assertEqual(Client(self.start('review')).call('/api/queue').status, 200)

        first.send_signal(signal.SIGCONT)
        self.assertEqual((first.wait(), second.wait()), (1, 0))
        self.assertEqual(json.load(second.stdout)['pages_read'], 0)
        self.assertEqual(self.outcome(), self.clean)


class FullDisk(FaultCase):
    def setUp(self):
        self.disk = os.environ.get('SMALL_DISK')
        if self.disk:
            super().setUp()

    def test_the_disk_fills_at_any_point(self):
        if not self.disk:
            return self.run_again_on_a_small_disk()
        self.study = Path(self.disk) / 'study'
        ballast = Path(self.disk) / 'ballast'
        for failures in itertools.count():
            with self.subTest(step=failures):
                self.afresh()
                room = failures * (failures + 1) * 12_288
                with open(ballast, 'wb') as file:
                    os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(self.disk).free - room)
                done = self.formtally('scan', self.inbox, status=None)
                ballast.unlink()
                self.check_recovery()
            if done.returncode != 3:
                break
            self.assertRegex(done.stderr, '(?i)space|full')
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertGreaterEqual(failures, 4)

    def run_again_on_a_small_disk(self):
        """The file system is mounted in a namespace of the test's own, and goes with it."""
        with tempfile.TemporaryDirectory() as disk:
            mounted = ['unshare', '--mount', *(['--map-root-user'] if os.geteuid() else []), 'sh', '-c',
                       'mount -t tmpfs -o size=16m small "$0" && exec "$@"', disk]
            trial = subprocess.run([*mounted, 'true'], capture_output=True, text=True)
            if trial.returncode != 0:
                self.assertRegex(trial.stderr, '(?i)not permitted|permission denied|no space left')
                self.skipTest(f'this user may not mount a private file system: {trial.stderr.strip()}')
            done = subprocess.run([*mounted, sys.executable, '-B', '-m', 'unittest', self.id()],
                                  cwd=Path(__file__).parent, env={**os.environ, 'SMALL_DISK': disk},
                                  capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr)
