"""The formats that another system loads: REDCap, SDTM and NDA."""
import pandas

from made_up import FORMS, MadeUpCase, add_run, csv_rows, form, values

EVENTS = '[export]\nrecord_id = "pid"\nevents = {week0 = "base_arm_1", week4 = "end_arm_1"}\n'
ROSTER = '''Subject;Visit;Date;GUID;Sex;Date of birth
007;week0;;NDAR_INV00000007;Female;20-Dec-1990
Zoë-3;week0;;NDAR_INV00000003;NR;01-Jan-2000
=1+1;week0;09-Jan-2026;NDAR_INV00000004;m;01-Jan-2000
<r>S6</r>;week4;;NDAR_INV00000006;{};01-Jan-2000
'''


class Redcap(MadeUpCase):
    def checked_rows(self, *words):
        """The import file, after the checks that REDCap makes against the dictionary."""
        rows, dictionary = self.rows('redcap', *words), self.rows('redcap-dictionary', *words)
        fields = {field['Variable / Field Name']: field for field in dictionary}
        self.assertEqual((len(dictionary[0]), len(fields)), (18, len(dictionary)))
        keys = [next(iter(fields))] + [name for name in rows[0] if name.startswith('redcap_')]
        self.assertEqual(list(rows[0])[:len(keys)], keys)
        self.assertEqual(len({tuple(row[key] for key in keys) for row in rows}), len(rows))
        self.assertEqual(set(rows[0]),
                         {*keys, *fields, *(f'{field["Form Name"]}_complete' for field in dictionary)})
        patterns = {'': '', 'integer': r'^\d+$', 'number': r'^\d+\.\d$', 'date_ymd': r'^\d{4}-\d\d-\d\d$'}
        for name, field in fields.items():
            self.assertRegex(name, '^[a-z][a-z0-9_]{0,25}$')
            choices = field['Choices, Calculations, OR Slider Labels']
            for row in (row for row in rows if row[name]):
                self.assertRegex(row[name], patterns[field['Text Validation Type OR Show Slider Number']]
                                 or '.')
                if choices:
                    self.assertIn(row[name], [choice.split(', ')[0] for choice in choices.split(' | ')])
                if name not in keys:
                    self.assertEqual(row.get('redcap_repeat_instrument', field['Form Name']),
                                     field['Form Name'])
        return rows

    def test_several_forms_of_a_subject_repeat(self):
        rows = self.checked_rows('--prorate')
        for plan, row in zip(FORMS, rows, strict=True):
            self.assertEqual({name: row[name] for name in values(plan)}, values(plan))
        self.assertEqual([(row['redcap_repeat_instance'], row['qids_total'], row['qids_sr16_complete'])
                          for row in rows[:5]], [('1', '17', '2'), ('2', '5', '2'), ('1', '', '1'),
                                                 ('1', '', '0'), ('1', '', '')])
        self.assertEqual([row['qids_awaiting_review'] for row in rows[1:3]], ['none', '5 12'])
        self.assertIn('repeating instruments', self.formtally('export', '--format', 'redcap').stderr)

    def test_instances_outlast_filters_and_late_forms(self):
        add_run(self.study, [form('0/early.tif', '0' * 16, subject='007', visit='screening')])
        self.assertEqual([row['redcap_repeat_instance'] for row in self.rows('redcap', '--since-run', 3)],
                         ['3'])

    def test_two_instruments_at_one_event_share_a_row(self):
        self.settings(EVENTS)
        rows = self.checked_rows()
        self.assertEqual([(row['pid'], row['redcap_event_name'], row['qids_total'], row['ids_total'])
                          for row in rows[:2]], [('007', 'base_arm_1', '17', '36'),
                                                 ('007', 'end_arm_1', '5', '')])

    def test_visits_without_an_event_and_clashing_forms_are_named(self):
        self.settings(EVENTS.replace('end_arm_1', 'base_arm_1'))
        add_run(self.study, [form('h/8.tif', '0' * 16, subject='S8', visit='week9')])
        message = self.formtally('export', '--format', 'redcap', status=2).stderr
        self.assertRegex(message, r'a/2.tif.*the same record and event')
        self.assertRegex(message, r'h/8.tif.*no visit "week9"')

    def test_a_changed_cell_is_reported(self):
        done = self.formtally('export', '--format', 'redcap')
        self.assertIn("\n'=1+1,", done.stdout)
        self.assertIn('--raw', done.stderr)


class Ids(MadeUpCase):
    def test_forms_without_a_sure_id_are_named_never_dropped(self):
        add_run(
            self.study,
            [form('h/8.tif', '0' * 16),
             form('h/9.tif', '0' * 16, subject='S9', flags=['unknown_subject'])])
        for name in ('redcap', 'sdtm', 'xpt'):
            refused = self.formtally('export', '--format', name, '--output', self.inbox / name, status=2)
            self.assertFalse((self.inbox / name).exists())
            skipped = self.formtally('export', '--format', name, '--output', self.inbox / name,
                                     '--skip-unusable')
            for message in (refused.stderr, skipped.stderr):
                self.assertRegex(message, r'h/8.tif, page 1 .*no subject id\n.*h/9.tif.*unknown_subject')
        self.assertEqual(len(self.rows('redcap', '--skip-unusable')), len(FORMS))
        last = self.rows('redcap', '--skip-unusable', '--form-ids')[-1]
        self.assertEqual(last['record_id'], last['qids_form_id'])


class Sdtm(MadeUpCase):
    def test_a_row_for_each_item_subscore_and_total(self):
        self.settings('[export]\nstudy_id = "MOOD1"\nvisits = ["week0", "week2", "week4"]\n')
        rows = self.rows('sdtm')
        self.assertEqual(len({(row['USUBJID'], row['QSSEQ']) for row in rows}), 5 * 20 + 33)
        found = {(row['USUBJID'], row['VISIT'], row['QSTESTCD']): row for row in rows}
        for plan in FORMS:
            for item, mark in plan['marks'].items():
                code = 'IDSR1' if plan['template'] == 'ids-sr30' else 'QIDSR1'
                row = found[plan['subject'], plan['visit'], code + item.zfill(2 if item.isdigit() else 3)]
                reason = {
                    '?': 'AWAITING REVIEW',
                    'x': 'UNREADABLE',
                    '_': 'LOGICALLY SKIPPED ITEM'
                }.get(mark, '')
                self.assertEqual(
                    [row[name] for name in ('QSORRES', 'QSSTRESN', 'QSSTAT', 'QSREASND')],
                    [mark, mark, '', ''] if mark.isdigit() else ['', '', 'NOT DONE', reason * (item != '9B')])
        self.assertEqual(
            found['007', 'week4', 'QIDSR120'], {
                'STUDYID': 'MOOD1',
                'DOMAIN': 'QS',
                'USUBJID': '007',
                'QSSEQ': '40',
                'QSTESTCD': 'QIDSR120',
                'QSTEST': 'QIDSR1-Total Score',
                'QSCAT': 'QIDS-SR',
                'QSORRES': '5',
                'QSSTRESC': '5',
                'QSSTRESN': '5',
                'QSSTAT': '',
                'QSREASND': '',
                'QSLOBXFL': '',
                'QSDRVFL': 'Y',
                'VISITNUM': '3',
                'VISIT': 'week4',
                'QSDTC': '2026-02-02'
            })
        self.assertEqual(found['007', 'week0', 'QIDSR117']['QSLOBXFL'], 'Y')
        self.assertEqual(found['Zoë-3', 'week0', 'QIDSR120']['QSREASND'], 'AWAITING REVIEW')
        self.assertEqual([row for row in rows if row['QSCAT'] == 'IDS-SR'],
                         self.rows('sdtm', '--instrument', 'ids-sr30'))

    def test_a_form_that_was_not_performed(self):
        add_run(self.study, [form('h/8.tif', '_' * 32, subject='S8', not_performed=True)])
        self.assertEqual({(row['QSSTAT'], row['QSREASND']) for row in self.rows('sdtm', '--since-run', 3)},
                         {('NOT DONE', 'NOT PERFORMED')})

    def test_the_site_supplies_response_texts(self):
        self.settings('[export]\nresponses = "texts.csv"\n')
        (self.study / 'texts.csv').write_text('instrument,item,value,text\nqids-sr16,1,2,"Often, late"\n')
        self.assertEqual([(row['QSORRES'], row['QSSTRESC']) for row in self.rows('sdtm')[:2]],
                         [('Often, late', '2'), ('1', '1')])
        (self.study / 'texts.csv').write_text('instrument,item,value,text\nqids-sr16,1,4,Always\n')
        self.assertIn('texts.csv, line 2: item 1 has no value "4"',
                      self.formtally('export', '--format', 'sdtm', status=2).stderr)

    def test_xpt_holds_the_same(self):
        with pandas.read_sas(self.file('xpt'), format='xport', encoding='utf-8', iterator=True) as reader:
            table = reader.read()
            self.assertEqual(reader.member_info['set_name'], 'QS')
            self.assertEqual(reader.fields[4]['label'], b'Question Short Name')
        # pandas reads the format's zero as 5e-79.
        rows = [{name: cell if isinstance(cell, str) else '' if pandas.isna(cell) else f'{round(cell, 9):g}'
                 for name, cell in row.items()} for row in table.to_dict('records')]
        self.assertEqual(rows, self.rows('sdtm'))


class Nda(MadeUpCase):
    def export_with(self, roster, status=0):
        (self.study / 'roster.csv').write_text(roster, 'utf-8')
        self.settings('[identity]\nroster = "roster.csv"\n')
        return self.formtally('export', '--format', 'nda', '--raw', status=status)

    def test_qids01_is_completed_from_the_roster(self):
        done = self.export_with(ROSTER.format('Other'))
        first, rest = done.stdout.split('\n', 1)
        rows = csv_rows(rest)
        self.assertEqual(first, 'qids,1')
        self.assertEqual(list(rows[0]), (
            'subjectkey src_subject_id interview_date interview_age sex vsoin vmnin vemin vhysm vmdsd '
            'vapdc vapin vwtdc vwtin vcntr vvwsf vsuic vintr vengy vslow vagit '
            'vqc1_4 vqc6_9 vqc5_6 qstot qvtot').split())
        cells = [list(row.values()) for row in rows]
        self.assertEqual(cells[0][:5] + cells[0][21:],
                         'NDAR_INV00000007 007 01/05/2026 421 F 3 2 2 17 17'.split())
        self.assertEqual(cells[3][2:5] + cells[3][21:], ['01/09/2026', '312', 'M', '2', '1', '0', '', ''])
        self.assertEqual([row[5:21] for row in cells],
                         [list(values(FORMS[n]).values()) for n in (0, 1, 2, 3, 5)])
        self.assertIn('Left out the forms of ids-sr30', done.stderr)

    def test_what_is_missing_is_named(self):
        self.assertIn('identity.roster', self.formtally('export', '--format', 'nda', status=2).stderr)
        message = self.export_with(ROSTER.format('1').replace('09-Jan-2026', '').replace('Zoë', 'Z'),
                                   2).stderr
        self.assertRegex(
            message, r'Zoë.tif.*not on the roster\n.*4_x.*no date on.*\n.*6.tif.*sex on the roster is "1"')
