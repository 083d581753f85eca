import json
import os
import shutil
import subprocess

from PIL import Image

from harness import PROGRAM, SAMPLES, Case, age, run, scanned_study, truth
from paper import FLAGGED, MILD, PLAIN, URGENT, PlainCase, aside_of, forms_of, pages_of, tiff
from reviewing import Client


class Samples(Case):
    def setUp(self):
        super().setUp()
        self.use(scanned_study())

    def test_every_sample_is_read_as_it_was_marked(self):
        export = self.export()
        self.assertEqual(export['set_aside'], [])
        self.assertEqual(len(export['forms']), len(truth()['forms']))
        for want, got in zip(truth()['forms'], export['forms']):
            self.assertEqual(got['template'], want['template'])
            self.assertEqual(got['pages'], [{'file': f'scans/{f}', 'page': p} for f, p in want['pages']])
            for key, item in want['items'].items():
                with self.subTest(file=want['pages'][0][0], item=key):
                    flagged = got['items'][key]['state'] == 'flagged'
                    self.assertNotEqual(item['expect'], 'read' if flagged else 'flag')
                    self.assertEqual(got['items'][key]['value'], None if flagged else item['value'])
            self.assertIn(got['total'], [want['total'], None][:1 + (got['status'] == 'review')])

    def test_status_agrees_with_the_export_and_leads_with_safety(self):
        forms = self.export()['forms']
        status = json.loads(self.formtally('status', '--json').stdout)
        self.assertEqual(next(iter(status)), 'alerts')
        self.assertEqual((status['alerts'][0]['file'], status['alerts'][0]['urgent']),
                         ('scans/S1003_week0.tif', True))
        self.assertEqual(status['study']['forms'], len(forms))
        self.assertEqual(status['study']['review'], sum(form['status'] == 'review' for form in forms))
        self.assertEqual(status['study']['pages'], sum(len(form['pages']) for form in forms))
        self.assertRegex(self.formtally('status').stdout, r'\ASAFETY: .*\n  URGENT .*S1003_week0.tif')

    def test_scanning_again_adds_nothing(self):
        before = self.export()
        summary = json.loads(self.formtally('scan', SAMPLES / 'scans', '--json').stdout)
        self.assertEqual((summary['run'], summary['pages_read']), (None, 0))
        self.assertEqual(summary['files']['unchanged'], len(before['forms']))
        self.assertEqual(self.export(), before)


class Files(PlainCase):
    def test_a_file_a_page_is_taken_in_natural_order_even_from_the_shell(self):
        for number, page in enumerate(pages_of(MILD, URGENT), 9):
            self.drop(tiff(page), f'scan{number}.tif')
        self.formtally('scan', *sorted(self.inbox.iterdir()))
        self.assertEqual(forms_of(self.export()),
                         [(4, ['scan9.tif:1', 'scan10.tif:1']), (21, ['scan11.tif:1', 'scan12.tif:1'])])

    def test_pages_that_arrive_in_separate_runs_make_one_form(self):
        first, second = pages_of(MILD)
        self.drop(tiff(first), 'scan1.tif')
        self.assertEqual(self.scan()['study']['review'], 1)
        self.drop(tiff(second), 'scan2.tif')
        self.assertEqual(self.scan()['alerts'], [])
        self.assertEqual(forms_of(self.export()), [(4, ['scan1.tif:1', 'scan2.tif:1'])])

    def test_files_are_known_by_content(self):
        self.drop(MILD, 'scan0001.tif')
        self.drop(MILD, 'the same.tif')
        self.scan()
        self.drop(URGENT, 'scan0001.tif')
        self.drop(MILD, 'the same.tif')
        self.assertEqual(self.scan()['files'],
                         {'new': 1, 'grown': 0, 'duplicate': 0, 'unchanged': 1, 'passed_over': 0})
        export = self.export()
        pages = ['scan0001.tif:1', 'scan0001.tif:2']
        self.assertEqual(forms_of(export), [(4, pages), (21, pages)])
        self.assertEqual(aside_of(export), [('the same.tif:1', 'duplicate'), ('the same.tif:2', 'duplicate')])

    def test_a_grown_file_takes_over(self):
        pages = pages_of(MILD, URGENT)
        self.drop(b'', 'stack.tif')
        self.scan(status=1)
        self.drop(tiff(*pages[:3]), 'stack.tif')
        self.scan()
        ids = [form['id'] for form in self.export()['forms']]
        self.drop(tiff(*pages), 'stack.tif')
        self.assertEqual(self.scan()['files']['grown'], 1)
        export = self.export()
        self.assertEqual(forms_of(export),
                         [(4, ['stack.tif:1', 'stack.tif:2']), (21, ['stack.tif:3', 'stack.tif:4'])])
        self.assertEqual(([form['id'] for form in export['forms']], export['set_aside']), (ids, []))

    def test_decisions_outlive_growth_and_reading_again(self):
        pages = pages_of(FLAGGED, MILD)
        self.drop(tiff(*pages[:2]), 'stack.tif')
        self.scan()
        Client(self.start('review')).api('decide', {'form': self.export()['forms'][0]['id'], 'seen': 0,
                                                    'target': 'item', 'key': '5', 'values': ['2'],
                                                    'who': 'manager1'})
        decided = self.export()['forms'][0]
        self.assertEqual((decided['status'], decided['items']['5']['state']), ('complete', 'reviewed'))
        self.drop(tiff(*pages), 'stack.tif')
        self.assertEqual(self.scan()['files']['grown'], 1)
        self.assertEqual(self.scan('--reread')['pages_read_again'], 4)
        forms = self.export()['forms']
        self.assertEqual([form['total'] for form in forms], [decided['total'], 4])
        self.assertEqual(forms[0]['items'], decided['items'])

    def test_a_bad_file_is_named_once_and_the_rest_go_on(self):
        self.drop(b'%PDF-1.4 and no more', 'a.pdf')
        self.drop(MILD, 'b.tif')
        self.assertIn('Unreadable: inbox/a.pdf: ', self.formtally('scan', self.inbox, status=1).stderr)
        self.assertEqual(self.scan()['unreadable'], [])
        export = self.export()
        self.assertEqual(forms_of(export), [(4, ['b.tif:1', 'b.tif:2'])])
        self.assertEqual(aside_of(export), [('a.pdf:None', 'unreadable')])

    def test_links_clutter_odd_names_and_studies_in_the_folder(self):
        self.drop(MILD, os.fsdecode(b'box/M\xfcller.tif'))
        self.drop(b'x', 'Thumbs.db')
        os.mkfifo(self.inbox / 'pipe.pdf')
        (self.folder / 'private.pdf').write_bytes(b'outside the folder')
        for name, target in [('box/loop', '..'), ('above', '..'), ('self', 'self'), ('alias', 'box')]:
            (self.inbox / name).symlink_to(target)
        self.study = self.study.rename(self.inbox / 'study')
        self.scan('--debug', self.inbox / 'debug')
        shutil.copytree(self.study, self.inbox / 'backup')
        self.assertEqual(self.scan('--debug', age(self.inbox / 'debug'))['run'], None)
        export = self.export()
        self.assertEqual(forms_of(export), [(4, [r'box/M\xFCller.tif:1', r'box/M\xFCller.tif:2'])])
        self.assertEqual(export['set_aside'], [])

    def test_what_cannot_be_opened_is_named_until_it_can(self):
        locked = [self.drop(MILD, 'a/1.tif').parent, self.drop(URGENT, 'b.tif')]
        for path in locked:
            path.chmod(0)
        # Root may open anything, unless it gives up that right.
        humble = ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] if os.geteuid() == 0 else []
        nights = [subprocess.run([*humble, PROGRAM, 'scan', self.inbox, '--study', self.study],
                                 capture_output=True, text=True) for _ in range(2)]
        for path in locked:
            path.chmod(0o700)
        for night in nights:
            self.assertEqual(night.returncode, 1, night.stderr)
            self.assertRegex(night.stderr, r'(?s)inbox/a: .*Permission denied')
            self.assertRegex(night.stderr, r'(?s)inbox/b.tif: .*Permission denied')
        self.assertCountEqual(aside_of(self.export()),
                              [('a:None', 'unreadable'), ('b.tif:None', 'unreadable')])
        self.scan()
        export = self.export()
        self.assertCountEqual([form['total'] for form in export['forms']], [4, 21])
        self.assertEqual(export['set_aside'], [])

    def test_a_file_being_written_is_named_and_left(self):
        self.settings('[scan]\nsettle_seconds = 0.1\nwait_seconds = 0.3\n')
        self.drop(MILD, 'a.tif')
        content = URGENT.read_bytes()
        with open(self.inbox / 'b.tif', 'wb', buffering=0) as scanner:
            scanner.write(content[:9000])
            done = self.formtally('scan', self.inbox, '--json')
            self.assertEqual(json.loads(done.stdout)['left'], ['inbox/b.tif'])
            self.assertIn('inbox/b.tif is still being written', done.stderr)
            self.assertEqual(aside_of(self.export()), [])
            self.settings('[scan]\nsettle_seconds = 0.1\nwait_seconds = 600\n')
            scan = self.start('scan', self.inbox)
            self.assertIn('Waiting for files', scan.stderr.readline())
            scanner.write(content[9000:])
        self.assertEqual(scan.wait(), 0)
        self.assertEqual([form['total'] for form in self.export()['forms']], [4, 21])


class Reading(PlainCase):
    def test_results_do_not_depend_on_jobs(self):
        self.drop(tiff(*pages_of(MILD, FLAGGED)), 'a.tif')
        self.drop(URGENT, 'b.tif')
        self.drop(URGENT, 'c.tif')
        other = shutil.copytree(self.study, self.folder / 'other')
        self.scan('--jobs', 1)
        run('scan', self.inbox, '--jobs', 5, '--study', other)
        self.assertEqual(len(self.export()['forms']), 3)
        self.assertEqual(run('export', '--format', 'json', '--study', other).stdout,
                         self.formtally('export', '--format', 'json').stdout)

    def test_logs_hold_no_ids_or_answers_unless_asked(self):
        self.drop(URGENT, 'S7341_week4.tif')
        done = self.formtally('scan', self.inbox, '--name-pattern', '{subject}_{visit}')
        self.assertRegex(done.stdout, r'\ASAFETY: 1 open alert .*, 1 urgent\n  URGENT  form ')
        self.assertNotIn('S7341', done.stdout + done.stderr)
        self.assertEqual(list(self.scan()['alerts'][0]), ['id', 'form', 'item', 'urgent'])
        self.assertIn('S7341  week4', self.formtally('scan', self.inbox, '--details').stdout)

    def test_reread_needs_only_the_study_and_draws_each_stage(self):
        self.drop(MILD, 'a.tif')
        self.scan()
        shutil.rmtree(self.inbox)
        done = self.formtally('scan', '--reread', '--json', '--debug', self.folder / 'debug')
        self.assertEqual(json.loads(done.stdout)['pages_read_again'], 2)
        pictures = sorted(self.folder.glob('debug/a.tif-*/p002-*.png'))
        self.assertGreaterEqual(len(pictures), 5)
        for picture in pictures:
            with Image.open(picture) as image:
                self.assertGreater(len(set(image.convert('L').getextrema())), 1, picture)

        original = next(file for file in (self.study / 'originals').rglob('*') if file.is_file())
        original.unlink()
        original.write_bytes(URGENT.read_bytes())
        self.assertIn('a.tif: its stored original is lost or changed',
                      self.formtally('scan', '--reread', status=1).stderr)
        self.assertEqual(forms_of(self.export()), [(4, ['a.tif:1', 'a.tif:2'])])

    def test_pages_set_aside_are_tried_again_after_enroll(self):
        shutil.rmtree(self.study)
        self.drop(MILD, 'a.tif')
        self.assertEqual(self.scan('--no-learn')['study']['set_aside'], {'unrecognised': 2})
        self.formtally('enroll', SAMPLES / 'blanks' / f'{PLAIN}.pdf')
        self.assertEqual(forms_of(self.export()), [(4, ['a.tif:1', 'a.tif:2'])])


class AlertCommand(PlainCase):
    def test_a_failure_is_reported_and_retried_until_the_alert_is_taken_once(self):
        taken = self.folder / 'not yet; $HOME' / 'alerts'
        self.settings(f'[alerts]\ncommand = ["tee", "-a", "{taken}"]\n')
        self.drop(MILD, 'S1_week0.tif')
        self.drop(URGENT, 'S2_week0.tif')
        done = self.formtally('scan', self.inbox, '--name-pattern', '{subject}_{visit}', status=3)
        self.assertRegex(done.stderr, 'The alert command failed: tee exited with status 1: .*No such file')
        self.assertIn('has yet to take 1 alert (tee exited', self.formtally('status').stdout)

        taken.parent.mkdir()
        self.assertEqual([self.scan()['alert_command']['delivered'] for _ in range(2)], [1, 0])
        alert = json.loads(taken.read_text())
        want = next(form for form in truth()['forms'] if form['pages'][0][0] == URGENT.name)
        self.assertEqual([alert[key] for key in ['subject', 'item', 'value', 'urgent']],
                         ['S2', '12', want['items']['12']['value'], True])

    def test_a_command_that_hangs_or_is_missing_is_a_failure(self):
        self.drop(URGENT, 'a.tif')
        for command, cause in [('"sleep", "900"', 'took too long'), ('"no-such-pager"', 'No such file')]:
            self.settings(f'[alerts]\ncommand = [{command}]\ncommand_seconds = 1\n')
            self.assertIn(cause, self.scan(status=3)['alert_command']['failure'])
