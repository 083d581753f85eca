"""Checking the reader against data that a site has typed in."""
import json

from made_up import MadeUpCase, add_run, form

HEADER = 'Participant ID,Visit,' + ','.join(f'Q{item}' for item in range(1, 17)) + ',Total,Typist\n'


def keyed(subject, visit, marks, total=''):
    cells = [{'_': '', 'n': 'NA', '9': '99'}.get(mark, mark) for mark in marks]
    return ','.join([subject, visit, *cells, total, 'clerk1']) + '\n'


class Compare(MadeUpCase):
    def compare(self, text, *words, status=0, encoding='utf-8'):
        return self.formtally('compare', self.drop(text.encode(encoding), 'keyed.csv'), *words, status=status)

    def result(self, text, *words, **options):
        return json.loads(self.compare(text, '--json', *words, **options).stdout)

    def test_each_disagreement_and_the_rate(self):
        done = self.compare(HEADER + keyed('007', 'week4', '120010__01001100', '6')
                            + keyed('Zoë-3', 'week0', '100020_0_0010000'), '--instrument', 'qids-sr16')
        self.assertEqual(done.stdout.splitlines(), [
            'The reader and the keyed data disagree:',
            '  line 2: 007 week4, item 2: keyed 2, read 0 (a/2.tif, page 1)',
            'Other differences, which are not in the rate:',
            '  line 2: 007 week4, total: keyed 6, computed 5 (a/2.tif, page 1)',
            '',
            'Rows matched to a form: 2 of 2. Forms with no row: 3.',
            'Items left to a person, not counted: 2.',
            'Agreement: 29 of 30 items, 96.67% (95% interval 82.78% to 99.92%).'])
        self.assertEqual(done.stderr, 'Columns not used: Typist.\n')

    def test_a_table_as_a_spreadsheet_saves_it(self):
        text = 'Keyed in March\n\n' + HEADER + keyed('7', 'Week 4', '100010n901001100').replace(
            ',1,', ',1.0,')
        found = self.result(text.replace(',', ';').replace('1.0', '1,0'), '--missing', 99, encoding='utf-16')
        self.assertEqual((found['agreed'], found['compared']), (16, 16))

    def test_a_guessed_encoding_is_reported(self):
        done = self.compare('subject,q1\nZoë-3,1\n', encoding='cp1252')
        self.assertIn('1 of 1 items', done.stdout)
        self.assertIn('--encoding', done.stderr)

    def test_an_unknown_code_is_a_disagreement_and_a_zero_for_a_skipped_half_is_not(self):
        found = self.result(HEADER + keyed('007', 'week4', '9000100001001100'))
        self.assertEqual([(entry['item'], entry['note']) for entry in found['disagreements']],
                         [('1', "not one of the item's values")])
        self.assertEqual((found['skipped_zeros'], found['compared']), (2, 14))

    def test_a_correction_does_not_hide_a_misreading(self):
        add_run(self.study, [form('h/8.tif', '1?00000000000000', subject='S8',
                                  decisions=({'key': '1', 'values': ['2']}, {'key': '2', 'values': ['3']}))])
        found = self.result(HEADER + keyed('S8', '', '2100000000000000'))
        self.assertEqual([(entry['item'], entry['read'], entry['note'])
                          for entry in found['disagreements'] + found['other_differences']],
                         [('1', '1', 'since corrected to 2'), ('2', '3', "a reviewer's value")])

    def test_a_row_is_never_matched_by_guessing(self):
        rows = [('007', 'week4'), ('007', 'week4'), ('007', ''), ('007', 'week0'), ('007', 'week9'),
                ('S0', '')]
        found = self.result(HEADER + ''.join(keyed(*row, '100010__01001100') for row in rows))
        self.assertEqual([entry['reason'].split(';')[0] for entry in found['unmatched']], [
            'line 2 is of the same form', 'it fits 3 forms', 'it fits 2 forms',
            'the subject has no form at visit "week9"', 'no form has the subject "S0"'])

    def test_rows_by_file_and_by_date(self):
        for text in ('File,Page,qids_1\nC:\\scans\\2.TIF,1,3\n', 'subject,date,vsoin\n007,2 Feb 2026,3\n'):
            self.assertEqual([(entry['file'], entry['read']) for entry in self.result(text)['disagreements']],
                             [('a/2.tif', '1')])

    def test_our_own_exports_agree(self):
        for name, filters, forms in (('csv', (), 6), ('redcap', ('--instrument', 'qids-sr16'), 5)):
            found = self.result(self.formtally('export', '--format', name, *filters).stdout, *filters)
            self.assertEqual((found['forms'], found['rate'], found['other_differences']), (forms, 1, []))

    def test_a_table_that_cannot_be_used_is_refused(self):
        for text, cause in (('name,q1\nS1,2\n', 'which form a row is'), ('subject,sleep\n007,2\n',
                                                                         'named for an item'),
                            ('subject,q1,item_1\n007,2,2\n', '"q1" and "item_1"'), ('subject,q1\nS0,2\n',
                                                                                    'no row matches')):
            self.assertIn(cause, self.compare(text, status=2).stderr)
