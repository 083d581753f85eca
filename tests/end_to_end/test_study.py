"""The study as its keeper sees it: settings, permissions, verify, backup and format version."""
import contextlib
import csv
import hashlib
import io
import os
import re
import sqlite3
import subprocess

from harness import BUILD, ROOT, Case, enrolled_study, run, sample_scans

MANUAL = (ROOT / 'docs/study.md').read_text()
TEMPLATE = 'qids-sr16-plain'


class Study(Case):
    def synthetic(self):
        """A study of a few forms without pictures, and one decision."""
        subprocess.run([BUILD / 'synthetic-study', self.study, '40'], check=True, capture_output=True)

    def database(self):
        return contextlib.closing(sqlite3.connect(self.study / 'study.db', isolation_level=None))

    def test_a_backup_by_the_manual_holds_everything(self):
        self.use(enrolled_study(TEMPLATE))
        scan = self.drop(sample_scans(TEMPLATE)[0], 'a.tif')
        with self.database() as held_open:  # As by a review server, so the scan's work stays in the log.
            held_open.execute('SELECT * FROM meta').fetchall()
            self.scan()
            script = re.search(r'runs this block. -->\n```sh\n(.*?)```', MANUAL, re.S)
            backup = self.folder / 'backup'
            path = f'{BUILD}:{os.environ["PATH"]}'
            subprocess.run(['sh', '-ec', script[1]], check=True, stdout=subprocess.DEVNULL,
                           env={**os.environ, 'STUDY': self.study, 'BACKUP': backup, 'PATH': path})
        before = self.export()
        self.assertEqual(len(before['forms']), 1)
        self.study = backup
        self.scan()
        self.assertEqual(self.export(), before)
        original = backup / 'originals' / hashlib.blake2b(scan.read_bytes(), digest_size=32).hexdigest()
        self.assertEqual(original.read_bytes(), scan.read_bytes())
        self.assertEqual([file for file in [backup, *backup.rglob('*')] if file.stat().st_mode & 0o077], [])

        original.write_bytes(b'changed')
        self.assertRegex(self.formtally('verify', status=1).stdout, r'a\.tif has been changed')
        original.write_bytes(scan.read_bytes())
        self.assertIn('all sound', self.formtally('verify').stdout)

    def test_the_exported_trail_can_be_checked_by_the_manual_alone(self):
        self.synthetic()
        self.synthetic()
        head = ''
        trail = self.formtally('export', '--format', 'audit').stdout.lstrip('\ufeff')
        entries = list(csv.DictReader(io.StringIO(trail)))
        self.assertEqual(len(entries), 2)
        for entry in entries:
            names = 'number at who action form_id key old_value new_value reason'.split()
            parts = [entry[name] for name in names] + [entry['undoes'] or '0', entry['effects'], head]
            text = b''.join(b'%d:%s,' % (len(part.encode()), part.encode()) for part in parts)
            head = hashlib.blake2b(text, digest_size=32).hexdigest()
            self.assertEqual(entry['hash'], head)
        self.assertIn(head, self.formtally('verify', '--head', head).stdout)
        with self.database() as db:
            db.execute('DELETE FROM audit WHERE number = 2')
        self.assertIn('1 of 2 entries', self.formtally('verify', status=1).stdout)

    def test_a_damaged_database_is_a_finding(self):
        self.synthetic()
        (self.study / 'study.db').write_bytes(b'not a database' * 100)
        self.assertIn('damaged', self.formtally('verify', status=1).stdout)
        self.assertIn('backup', self.formtally('status', status=3).stderr)

    def test_a_newer_study_is_refused_untouched(self):
        self.synthetic()
        with self.database() as db:
            db.execute('PRAGMA user_version = 999')
        before = (self.study / 'study.db').read_bytes()
        for command in [['status'], ['verify'], ['scan', self.inbox]]:
            self.assertIn('Upgrade formtally', self.formtally(*command, status=2).stderr)
        self.assertEqual((self.study / 'study.db').read_bytes(), before)

    def test_the_manual_lists_every_setting_and_an_unknown_one_is_an_error(self):
        self.scan()
        written = (self.study / 'study.toml').read_text()
        keys = re.findall(r'^# ([a-z_.]+) = ', written, re.M)
        self.assertIn('identity.roster', keys)
        self.assertEqual([key for key in keys if f'`{key}`' not in MANUAL], [])
        self.settings(written + 'scan.job = 2\n')
        line = written.count('\n') + 1
        self.assertIn(f'study.toml:{line}: unknown key scan.job.', self.formtally('status', status=2).stderr)

    def test_no_study_is_made_by_looking(self):
        self.assertIn('there is no study here', run('verify', '--study', self.study, status=2).stderr)
        self.assertFalse(self.study.exists())
