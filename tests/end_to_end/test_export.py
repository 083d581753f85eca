"""The formats with a row a form, each read back by a program that is not ours, and what all formats share."""
import datetime
import json
import os
import resource
import signal
import subprocess
import threading

import openpyxl
import pandas

from harness import Case
from made_up import FORMS, GAPS, MadeUpCase, add_run, csv_rows, form, prefix, values


def as_text(cell):
    if pandas.isna(cell):
        return ''
    if isinstance(cell, datetime.datetime):
        return cell.date().isoformat()
    return f'{cell:g}' if isinstance(cell, float) else str(cell)


def read_with_pspp(file, *options):
    out = file.with_suffix('.csv')
    done = subprocess.run(['pspp-convert', *options, file, out], capture_output=True, text=True, check=True)
    assert not done.stderr, done.stderr
    return [{name: cell.strip() for name, cell in row.items()} for row in csv_rows(out.read_text('utf-8'))]


class Json(MadeUpCase):
    def test_a_flagged_form_has_a_range_and_no_value(self):
        found = self.export()['forms'][2]
        self.assertEqual(found['items']['1'], {'state': 'read', 'value': '1', 'flags': []})
        self.assertEqual(found['items']['5'], {
            'state': 'flagged', 'value': None, 'missing': 'awaiting_review', 'suggestion': '1',
            'flags': ['correction'], 'reasons': ['Made up: correction.']})
        self.assertEqual([found[key] for key in ('status', 'total', 'total_range', 'severity', 'subject')],
                         ['review', None, [1, 7], None, 'Zoë-3'])
        self.assertEqual(found['pages'], [{'file': 'b/Zoë.tif', 'page': 1}, {'file': 'b/Zoë.tif', 'page': 2}])

    def test_values_scores_and_fields(self):
        forms = self.export()['forms']
        for plan, found in zip(FORMS, forms, strict=True):
            self.assertEqual({key: item['value'] or item['missing'] for key, item in found['items'].items()},
                             {key: GAPS.get(mark, mark) for key, mark in plan['marks'].items()})
            self.assertEqual(found['total'], plan['total'])
        self.assertEqual({name: field['value'] for name, field in forms[0]['fields'].items()},
                         {'on_visit_date': True, 'score_total': '17', 'initials': None})
        self.assertEqual((forms[0]['severity'], forms[0]['domains']['sleep']), ('severe', 3))
        self.assertEqual((forms[4]['derived']['total'], forms[4]['derived']['severity']), (10, 'mild'))

    def test_alerts_lead_whatever_the_filters(self):
        found = json.loads(self.formtally('export', '--format', 'json', '--instrument', 'ids-sr30').stdout)
        self.assertEqual(next(iter(found)), 'alerts')
        self.assertEqual([(alert['subject'], alert['urgent'], alert['value']) for alert in found['alerts']],
                         [('007', True, '2'), ('Zoë-3', False, None)])

    def test_every_page_is_accounted_for(self):
        self.assertEqual([(page['file'], page['page'], page['reason'])
                          for page in self.export()['set_aside']], [('f/7.tif', 1, 'excluded'),
                                                                    ('f/7.tif', 2, 'excluded'),
                                                                    ('g/back.tif', 1, 'blank'),
                                                                    ('g/broken.pdf', None, 'unreadable')])


class Tables(MadeUpCase):
    def test_csv_holds_each_value_and_mixes_no_instruments(self):
        for plan, row in zip(FORMS, self.rows('csv'), strict=True):
            self.assertEqual({name: row[name] for name in values(plan)}, values(plan))
            other = 'ids_' if prefix(plan) == 'qids' else 'qids_'
            self.assertEqual({cell for name, cell in row.items() if name.startswith(other)}, {''})
            self.assertEqual([row[name] for name in ('subject', 'total', 'source_file', 'source_pages')],
                             [plan['subject'], str(plan['total'] or ''), plan['file'], '1 2'])
            for mark, gap in GAPS.items():
                self.assertEqual(row[gap].split(), [key for key, own in plan['marks'].items() if own == mark])

    def test_csv_marks_alerts_and_unread_fields(self):
        row = self.rows('csv')[0]
        self.assertEqual([row[name] for name in ('safety_alert', 'field_score_total', 'fields_unread')],
                         ['urgent', '17', 'initials'])

    def test_csv_is_safe_to_open_in_excel(self):
        file = self.file('csv')
        self.assertTrue(file.read_bytes().startswith(b'\xef\xbb\xbfform_id,'))
        self.assertEqual(list(pandas.read_csv(file, dtype=str).subject[:4]), ['007', '007', 'Zoë-3', "'=1+1"])

    def test_xlsx(self):
        book = openpyxl.load_workbook(self.file('xlsx'))
        self.assertEqual(book.sheetnames, ['Results', 'Open flags', 'Set aside', 'Codebook'])
        self.assertEqual({sheet.freeze_panes for sheet in book}, {'A2'})
        results, flags, aside, codebook = ([dict(zip(next(sheet.values), row)) for row in sheet.values][1:]
                                           for sheet in book)
        unescape = openpyxl.utils.escape.unescape
        self.assertEqual([{name: unescape(as_text(cell)) for name, cell in row.items()} for row in results],
                         self.rows('csv'))
        self.assertEqual([results[0][name] for name in ('subject', 'total', 'qids_3', 'date')],
                         ['007', 17, 0, datetime.datetime(2026, 1, 5)])
        self.assertNotIn('f', {cell.data_type for sheet in book for row in sheet for cell in row})
        self.assertEqual([(row['item'], row['suggestion']) for row in flags], [('12', '1'), ('5', '1')])
        self.assertEqual((len(aside), aside[-1]['detail']), (4, 'It is cut short.'))
        self.assertEqual([row['column'] for row in codebook], list(results[0]))

    def test_sav(self):
        file = self.file('sav')
        found, wanted = read_with_pspp(file, '--recode'), self.rows('csv')
        for row in found:
            for name in ('date', 'field_date_completed', 'field_signed_date'):
                row[name] = row[name] and as_text(pandas.Timestamp(row[name]))
        self.assertEqual(found, wanted)
        labelled = read_with_pspp(file, '--labels')
        self.assertEqual([labelled[3][f'qids_{item}'] for item in (5, 7, 10)] + [labelled[2]['total']],
                         ['Unanswered', 'Skipped', 'Cannot tell', 'Awaiting review'])
        self.assertEqual(labelled[4]['ids_9a'], 'Afternoon')

    def test_dta(self):
        file = self.file('dta')
        table = pandas.read_stata(file, convert_categoricals=False)
        self.assertEqual([{name: as_text(cell) for name, cell in row.items()} for _, row in table.iterrows()],
                         self.rows('csv'))
        tagged = pandas.read_stata(file, convert_categoricals=False, convert_missing=True,
                                   columns=['qids_5', 'qids_7', 'qids_10'])
        self.assertEqual([str(cell) for cell in (tagged.qids_5[2], *tagged.iloc[3])],
                         ['.a', '.b', '.d', '.c'])
        with pandas.read_stata(file, iterator=True) as reader:
            self.assertEqual(reader.variable_labels()['qids_12'], 'QIDS-SR16 item 12: Death or suicide')
            self.assertEqual(reader.value_labels()['ids_9a'][1], 'Afternoon')

    def test_prorating_is_asked_for_and_has_its_own_column(self):
        add_run(self.study, [form('h/8.tif', '2000u2_0_2222220')])
        self.assertNotIn('total_prorated', self.rows('csv')[0])
        self.settings('[export]\nprorate = true\n')
        self.assertEqual([(row['total'], row['total_prorated']) for row in self.rows('csv')[::2]],
                         [('17', '17.0'), ('', ''), ('36', '36.0'), ('', '18.0')])

    def test_audit_is_whole_and_chained(self):
        rows = self.rows('audit', '--status', 'complete')
        self.assertEqual([(row['number'], row['who'], row['action'], row['key']) for row in rows],
                         [('1', 'manager1', 'item', '5'), ('2', 'manager1', 'item', '10'),
                          ('3', 'manager1', 'exclusion', '')])
        self.assertEqual([row['previous_hash'] for row in rows[1:]], [row['hash'] for row in rows[:-1]])
        self.assertIn(",'=A test sheet,", self.formtally('export', '--format', 'audit').stdout)


class Filters(MadeUpCase):
    def chosen(self, *words):
        files = [plan['file'] for plan in FORMS]
        return [files.index(row['source_file']) for row in self.rows('csv', *words)]

    def test_each_filter(self):
        self.assertEqual(self.chosen('--status', 'review', '--status', 'incomplete'), [2, 3])
        self.assertEqual(self.chosen('--template', 'qids-sr16-epi0905'), [0])
        self.assertEqual(self.chosen('--from', '2026-01-06', '--to', '2 Feb 2026'), [1, 2])
        self.assertEqual(self.chosen('--since-run', 'last'), [4, 5])
        self.assertEqual(self.chosen('--since-run', 2, '--instrument', 'qids-sr16'), [5])

    def test_only_the_instrument_changes_the_columns(self):
        self.assertEqual(list(self.rows('csv', '--status', 'review')[0]), list(self.rows('csv')[0]))
        self.assertNotIn('qids_1', self.rows('csv', '--instrument', 'ids-sr30')[0])

    def test_undated_forms_are_not_dropped_silently(self):
        self.assertIn('no date: 1 in this study', self.formtally('export', '--from', '2020-01-01').stderr)

    def test_a_wrong_filter_is_refused(self):
        for option, value, cause in (('--instrument', 'qids', 'qids-sr16'), ('--from', '03/04/2026', 'April'),
                                     ('--since-run', 'x', 'last'), ('--template', 'x', 'qids-sr16-plain')):
            self.assertIn(cause, self.formtally('export', option, value, status=2).stderr)

    def test_an_export_of_no_forms_still_opens(self):
        none = ('--since-run', 9)
        self.assertEqual(openpyxl.load_workbook(self.file('xlsx', *none))['Results'].max_row, 1)
        self.assertEqual(read_with_pspp(self.file('sav', *none)), [])
        self.assertIn(b'</stata_dta>', self.file('dta', *none).read_bytes())
        self.assertIn(b'QSTESTCD', self.file('xpt', *none).read_bytes())
        self.assertEqual(json.loads(self.file('json', *none).read_text())['forms'], [])
        self.assertIn('No form has a score', self.file('html', *none).read_text())


class Output(MadeUpCase):
    def test_the_extension_chooses_the_format_and_the_file_is_private(self):
        self.formtally('export', '--output', self.folder / 'a.XLSX')
        self.assertEqual((self.folder / 'a.XLSX').read_bytes()[:2], b'PK')
        self.assertEqual((self.folder / 'a.XLSX').stat().st_mode & 0o777, 0o600)

    def test_a_failed_write_leaves_the_old_file(self):
        add_run(self.study, [form(f'h/{number}.tif', '0' * 16) for number in range(60)])

        def small_files_only():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))
        for name in ('old.json', 'old.xlsx'):
            old = self.drop(b'old', name)
            self.formtally('export', '--output', old, status=3, preexec_fn=small_files_only)
            self.assertEqual([file.read_bytes() for file in self.inbox.iterdir()], [b'old'])
            old.unlink()

    def test_wrong_places_are_refused(self):
        for place, cause in ((self.inbox, 'is a folder'), (self.inbox / 'no' / 'a.csv', 'does not exist'),
                             (self.study / 'study.db', 'part of the study')):
            self.assertIn(cause, self.formtally('export', '--output', place, status=2).stderr)
        self.assertIn('--output', self.formtally('export', '--format', 'sav', status=2).stderr)

    def test_links_and_pipes_stay_what_they_are(self):
        link, pipe, received = self.folder / 'link', self.folder / 'pipe', []
        link.symlink_to(self.drop(b'old', 'target'))
        os.mkfifo(pipe)
        reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)
        reader.start()
        self.formtally('export', '--output', link)
        self.formtally('export', '--output', pipe)
        self.assertTrue(link.is_symlink() and pipe.is_fifo())
        reader.join()
        self.assertEqual(received, [(self.inbox / 'target').read_bytes()])


class OtherForms(Case):
    def test_words_and_multiple_choice(self):
        def item(key, words, **more):
            options = [{
                'value': word,
                'at': [.1 * int(key), .1 * (n + 1), .01, .01]
            } for n, word in enumerate(words)]
            return {'id': key, 'page': 1, 'options': options, **more}
        add_run(self.study, [])
        (self.study / 'templates' / 'forms').mkdir(parents=True, exist_ok=True)
        (self.study / 'templates' / 'forms' / 'ward.json').write_text(json.dumps({
            'name': 'ward', 'marking': 'checkbox',
            'items': [item('1', ['no', 'très bien']), item('2', 'abc', multiple=True)]}))
        add_run(self.study, [{'file': 'w.tif', 'template': 'ward', 'subject': 'S1', 'fields': {}, 'items': {
            '1': {'state': 'read', 'values': ['très bien']}, '2': {'state': 'read', 'values': ['a', 'c']}}}])

        found = self.export()['forms'][0]
        self.assertEqual((found['items']['2']['value'], found['total_range']), (['a', 'c'], None))
        self.formtally('export', '--output', self.folder / 'w.sav')
        row = read_with_pspp(self.folder / 'w.sav')[0]
        self.assertEqual((row['ward_1'], row['ward_2'], row['total']), ('très bien', 'a|c', ''))
        row = csv_rows(self.formtally('export', '--format', 'redcap').stdout)[0]
        self.assertEqual([row[f'ward_{name}'] for name in ('1', '2___a', '2___b', '2___c')], list('2101'))
        self.assertIn('Left out the forms of ward', self.formtally('export', '--format', 'sdtm').stderr)
