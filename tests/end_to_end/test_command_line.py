import json
import os
import pty
import re
import subprocess

from PIL import Image

from harness import PROGRAM, Case, run
from paper import tiff


class CommandLine(Case):
    def test_help_lists_the_commands_and_each_has_its_own(self):
        names = re.findall(r'^  ([a-z]+)  ', run('--help').stdout, re.M)
        self.assertLessEqual({'enroll', 'scan', 'watch', 'status', 'review', 'export', 'verify'}, set(names))
        for name in names:
            done = run(name, '--help')
            self.assertIn(f'Usage: formtally {name}', done.stdout)
            self.assertIn('--study DIR', done.stdout)
            self.assertEqual(done.stderr, '')

    def test_version(self):
        self.assertRegex(run('--version').stdout, r'^formtally \d+\.\d+\.\d+\n$')

    def test_wrong_usage_is_explained_and_changes_nothing(self):
        for words, cause in [((), 'Usage:'),
                             (('scna',), '"scna" is not a command'),
                             (('--study', 'x', 'status'), 'options come after the command'),
                             (('scan',), 'name the files or folders'),
                             (('watch',), 'FOLDER is required'),
                             (('scan', 'inbox', '--fast'), '--fast'),
                             (('scan', 'inbox', '--jobs', '0'), '"0" is not a whole number from 1'),
                             (('scan', 'inbox', '--jobs', '2x'), '"2x" is not a whole number'),
                             (('scan', 'inbox', '--study', '--json'), 'no path before --json'),
                             (('scan', 'inbox', '--name-pattern', '{who}'), '{who}'),
                             (('scan', 'inbox', 'outbox'), 'outbox: No such file'),
                             (('scan', 'inbox', '--study', 'inbox'), 'inbox: is the study'),
                             (('export', '--format', 'doc'), '"doc" is not one of csv'),
                             (('status',), 'study')]:
            with self.subTest(words):
                done = run(*words, status=2, cwd=self.folder)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, '')
                self.assertEqual(list(self.folder.rglob('*')), [self.inbox])

    def test_the_study_goes_anywhere_after_the_command_and_defaults_to_the_current_folder(self):
        for odd in ['[2019,2020]', '-dash']:
            (self.folder / odd).mkdir()
        run('scan', 'inbox', '--study', 'a', '[2019,2020]', cwd=self.folder)
        run('scan', '--study=b', '--', '-dash', cwd=self.folder)
        run('scan', 'inbox', cwd=self.folder)
        self.assertEqual(sorted(db.parent.name for db in self.folder.glob('*/study.db')), ['a', 'b', 'study'])

    def test_a_name_cannot_drive_a_terminal_or_forge_a_line(self):
        self.drop(b'', 'a\x1b[2J\nForms 9.pdf')
        for done in [self.formtally('scan', self.inbox, status=1), self.formtally('status')]:
            self.assertIn(r'a\x1B[2J\x0AForms 9.pdf', done.stdout + done.stderr)
            self.assertNotIn('\x1b', done.stdout + done.stderr)
        self.assertEqual(json.loads(self.formtally('status', '--json').stdout)['set_aside'][0]['file'],
                         'inbox/a\x1b[2J\nForms 9.pdf')

    def test_lost_output_is_a_failure(self):
        with open('/dev/full', 'w') as full:
            done = subprocess.run([PROGRAM, '--help'], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 3)
        self.assertIn('No space left on device', done.stderr)

    def test_progress_is_drawn_only_on_a_terminal(self):
        self.drop(tiff(Image.new('1', (1700, 2200), 1)), 'a.tif')
        self.assertEqual(self.formtally('scan', self.inbox).stderr, '')
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        scan = self.start('scan', '--reread', stderr=theirs, env={**os.environ, 'TERM': 'xterm'})
        self.assertEqual(scan.wait(), 0)
        self.assertRegex(os.read(ours, 4096).decode(), r'\rReading again \[#+\] 100%  1 page')
