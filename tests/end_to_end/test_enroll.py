"""Enrolling blanks and form files."""
import json
import subprocess
import unittest

from harness import SAMPLES, Case, enrolled_study, sample_scans, truth

TEMPLATE = 'qids-sr16-plain'
BLANK = SAMPLES / 'blanks' / f'{TEMPLATE}.pdf'


class Enrolling(Case):
    def pictures(self):
        return sorted(path.name for path in (self.study / 'layouts').glob('*.png'))

    def blank_pages(self):
        subprocess.run(['pdftoppm', '-r', '200', '-gray', '-png', BLANK, self.folder / 'page'], check=True)
        return sorted(self.folder.glob('page*.png'))

    def test_pages_set_aside_are_read_once_their_blank_is_enrolled(self):
        scan = sample_scans(TEMPLATE)[0]
        self.drop(scan, scan.name)
        self.scan('--no-learn')
        self.assertEqual({page['reason'] for page in self.export()['set_aside']}, {'unrecognised'})

        said = self.formtally('enroll', BLANK).stdout
        self.assertIn(f'Enrolled {TEMPLATE} as layout', said)
        self.assertIn('16 items, 64 options, 10 write-in fields', said)
        self.assertIn(self.pictures()[0], said)
        results = self.export()
        expected = next(form for form in truth()['forms'] if form['pages'][0][0] == scan.name)
        self.assertEqual(results['set_aside'], [])
        self.assertEqual([form['total'] for form in results['forms']], [expected['total']])

    def test_another_scan_of_the_same_blank_adds_nothing(self):
        self.use(enrolled_study(TEMPLATE))
        before = self.pictures()
        self.assertIn('Already enrolled', self.formtally('enroll', *reversed(self.blank_pages())).stdout)
        self.assertEqual(self.pictures(), before)

    def test_a_blank_that_lacks_a_page_is_refused_with_a_picture(self):
        said = self.formtally('enroll', self.blank_pages()[0], status=2).stderr
        self.assertRegex(said, r'cannot be enrolled as qids-sr16-plain\.\n  Items .* and 16 were not found')
        self.assertEqual(self.pictures(), ['refused.png'])

    def test_wrong_usage_creates_no_study(self):
        self.assertIn('there is no template "qids"',
                      self.formtally('enroll', BLANK, '--template', 'qids', status=2).stderr)
        self.assertIn('nothing.pdf', self.formtally('enroll', self.folder / 'nothing.pdf', status=2).stderr)
        self.assertFalse(self.study.exists())


class FormFiles(Case):
    """The first page of a sample, described as if it were some other form."""

    def setUp(self):
        super().setUp()
        self.blank = self.folder / 'blank.png'
        subprocess.run(['pdftoppm', '-r', '150', '-gray', '-png', '-singlefile', BLANK,
                        self.blank.with_suffix('')], check=True)

    def enroll(self, status=0, values=('low', 'high'), at=(0.1, 0.3), **item):
        options = [{'value': value, 'at': [at[0], at[1] + 0.04 * i, 0.04, 0.03]}
                   for i, value in enumerate(values)]
        form = {'name': 'ward', 'marking': 'circle', 'items': [{'id': '1', 'options': options, **item}]}
        (self.folder / 'ward.json').write_text(json.dumps(form))
        done = self.formtally('enroll', self.blank, '--form', self.folder / 'ward.json', status=status)
        return done.stdout + done.stderr

    def test_it_is_kept_in_the_study_and_its_items_cannot_change_under_its_forms(self):
        self.assertIn('Enrolled ward', self.enroll())
        self.assertIn('Already enrolled', self.enroll())
        self.assertIn('It replaces 1 earlier layout', self.enroll(values=('no', 'yes')))
        self.drop(self.blank, 'one.png')
        self.scan('--no-learn')
        self.assertIn('choose another name', self.enroll(status=2))
        self.assertEqual([(form['template'], form['total']) for form in self.export()['forms']],
                         [('ward', None)])

    def test_one_that_does_not_suit_its_blank_is_refused(self):
        self.assertIn('ward.json: page: there is no page 2', self.enroll(status=2, page=2))
        self.assertIn('ward.json: items[0].multi: is not a known key', self.enroll(status=2, multi=True))
        self.assertFalse(self.study.exists())
        self.assertIn('Nothing is printed where', self.enroll(status=2, at=(0.0, 0.3)))


if __name__ == '__main__':
    unittest.main()
