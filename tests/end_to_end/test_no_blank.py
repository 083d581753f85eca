"""Reading with no blank. Learning a page takes seconds, so one study goes through a whole life."""
import subprocess

from harness import BUILD, SAMPLES, Case, sample_scans, truth
from reviewing import Client

PLAIN = 'qids-sr16-plain'


class NoBlank(Case):
    def assert_nothing_misread(self, count):
        forms = self.export()['forms']
        self.assertEqual(len(forms), count)
        for got, want in zip(forms, truth()['forms']):
            self.assertEqual((got['template'], len(got['pages'])), (PLAIN, 2))
            read = {key: item['value'] for key, item in got['items'].items()
                    if item['state'] in ('read', 'blank')}
            self.assertEqual(read, {key: want['items'][key]['value'] for key in read})
            self.assertGreaterEqual(len(read), 13)
        return forms

    def pictures(self):
        return [str(path.relative_to(self.study)) for path in self.study.glob('layouts/*')]

    def test_a_layout_is_learned_from_one_form_improved_by_more_and_replaced_by_a_blank(self):
        first, *others = sample_scans(PLAIN)
        self.drop(first, first.name)
        [lesson] = self.scan()['learned']
        self.assertEqual(lesson['text'], f'Learned a 2-page printing of {PLAIN} from 1 filled copy.')
        self.assertEqual(self.pictures(), [lesson['picture']])
        [form] = self.assert_nothing_misread(1)

        client = Client(self.start('review', '--port', 0))
        client.api('decide', {'form': form['id'], 'target': 'item', 'key': '3', 'values': ['3'],
                              'reason': 'The patient said so',
                              'seen': client.api('layouts')['revision']})

        for scan in others:
            self.drop(scan, scan.name)
        [lesson] = self.scan()['learned']
        self.assertEqual(lesson['text'], f'Improved a 2-page printing of {PLAIN} from 3 filled copies.')
        self.assertEqual(self.pictures(), [lesson['picture']])
        self.assertEqual(self.assert_nothing_misread(3)[0]['items']['3']['value'], '3')
        self.assertEqual(self.scan()['learned'], [])

        self.formtally('enroll', SAMPLES / 'blanks' / f'{PLAIN}.pdf')
        self.assertEqual(len(self.pictures()), 1)
        self.assertNotIn(lesson['picture'], self.pictures())
        again = self.assert_nothing_misread(3)[0]
        self.assertEqual((again['id'], again['items']['3']['state'], again['items']['3']['value']),
                         (form['id'], 'reviewed', '3'))

    def test_another_questionnaire_stays_unrecognised_and_is_examined_once(self):
        words = '--variant other-survey --forms 3 --scanner office --filing form --damage 0'.split()
        subprocess.run([BUILD / 'specimen', *words, self.folder / 'case'], check=True, capture_output=True)
        *early, late = sorted((self.folder / 'case/scans').iterdir())
        for scan in early:
            self.drop(scan, scan.name)
        self.assertEqual(self.scan('--debug', self.folder / 'first')['learned'], [])
        self.assertEqual(len(list(self.folder.glob('first/blank-*.png'))), 1)

        self.drop(late, late.name)
        self.scan('--debug', self.folder / 'second')
        self.assertEqual(list(self.folder.glob('second/blank-*.png')), [])
        results = self.export()
        self.assertEqual(results['forms'], [])
        self.assertEqual([page['reason'] for page in results['set_aside']], ['unrecognised'] * 3)

        self.scan('--reread', '--debug', self.folder / 'third')
        self.assertEqual(len(list(self.folder.glob('third/blank-*.png'))), 1)
