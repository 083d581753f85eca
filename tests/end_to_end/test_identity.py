"""Each source of a form's subject, and each way in which the sources can fail."""
import io
import re
import subprocess

from PIL import Image, ImageDraw, ImageFont
from reportlab.graphics.barcode import code128, qrencoder

from harness import SAMPLES, Case, enrolled_study, run

PLAIN = 'qids-sr16-plain'
CORNER = (1180, 30)  # Pixels at the samples' 200 dpi, in the top margin.
ROSTER = ('Site 4;;\r\nSubject ID;Visit;Visit date\r\n'
          '007;Week 0;25.03.2026\r\n007;Week 4;22.04.2026\r\nS2002;Week 0;01.04.2026\r\n')


def pages_of(form):
    with Image.open(SAMPLES / 'scans' / f'{form}_week0.tif') as scan:
        return [scan.seek(number) or scan.convert('L') for number in range(scan.n_frames)]


def tiff(pages):
    file = io.BytesIO()
    first, *rest = [page.convert('1', dither=Image.Dither.NONE) for page in pages]
    first.save(file, 'TIFF', save_all=True, append_images=rest, compression='group4', dpi=(200, 200))
    return file.getvalue()


def qr_code(text):
    code = qrencoder.QRCode(None, qrencoder.QRErrorCorrectLevel.M)
    code.addData(text)
    code.make()
    side = code.getModuleCount()
    picture = Image.new('L', (side, side))
    picture.putdata([0 if code.isDark(y, x) else 255 for y in range(side) for x in range(side)])
    return picture.resize((4 * side, 4 * side), Image.Resampling.NEAREST)


def barcode(text):
    code = code128.Code128(text)
    code.validate()
    code.encode()
    # A capital is a bar and a small letter a space, as wide as its place in the alphabet.
    row = [0 if part.isupper() else 255 for part in code.decompose() for _ in range(ord(part) % 32)]
    picture = Image.frombytes('L', (len(row), 1), bytes(row))
    return picture.resize((3 * len(row), 70), Image.Resampling.NEAREST)


def label(text):
    picture = Image.new('L', (300, 90), 255)
    ImageDraw.Draw(picture).text((10, 5), text, 0, ImageFont.truetype('DejaVuSans.ttf', 30))
    return picture


def with_sticker(page, sticker):
    page.paste(sticker, CORNER)
    return page


class Identity(Case):
    def setUp(self):
        super().setUp()
        self.use(enrolled_study(PLAIN))
        self.first, self.second = pages_of('S1001')

    def use_roster(self, more=''):
        (self.study / 'roster.csv').write_bytes(ROSTER.encode('utf-16'))
        self.settings(f'[identity]\nroster = "roster.csv"\n{more}')

    def forms(self, *words):
        """Scans, and gives each form's subject, visit and own flags."""
        self.scan('--no-learn', *words)
        forms = sorted(self.export()['forms'], key=lambda form: tuple(form['pages'][0].values()))
        return [(form['subject'], form['visit'], form['flags']) for form in forms]

    def cover(self, subject, visit):
        pdf = self.folder / 'cover.pdf'
        self.formtally('covers', '--subject', subject, '--visit', visit, '--output', pdf)
        picture = subprocess.run(['pdftoppm', '-r', '200', '-gray', pdf], capture_output=True, check=True)
        return Image.open(io.BytesIO(picture.stdout)).rotate(183, fillcolor=255)

    def test_a_study_without_ids_asks_for_none(self):
        self.drop(tiff([self.first, self.second]), 'scan.tif')
        self.assertEqual(self.forms(), [(None, None, [])])

    def test_the_pattern_on_the_command_line(self):
        self.drop(tiff([self.first, self.second]), '007_week4.tif')
        self.assertEqual(self.forms('--name-pattern', '{subject}_{visit}'), [('007', 'week4', [])])

    def test_the_pattern_in_the_settings_and_the_date_from_the_roster(self):
        self.use_roster('name_pattern = "{subject}/{visit}"')
        self.drop(tiff([self.first, self.second]), '007/week4.tif')
        self.assertEqual(self.forms(), [('007', 'Week 4', [])])
        self.assertEqual(self.export()['forms'][0]['date'], '2026-04-22')

    def test_a_qr_code(self):
        self.drop(tiff([with_sticker(self.first, qr_code('007')), self.second]), 'scan.tif')
        self.assertEqual(self.forms(), [('007', None, [])])
        self.assertEqual(self.export()['forms'][0]['status'], 'complete')

    def test_a_barcode_on_a_later_page(self):
        self.drop(tiff([self.first, with_sticker(self.second, barcode('S2002'))]), 'scan.tif')
        self.assertEqual(self.forms(), [('S2002', None, [])])

    def test_a_printed_label(self):
        self.settings("identity.id_pattern = 'S[0-9]{4}'")
        self.drop(tiff([with_sticker(self.first, label('ID: S2002\nVisit: week4')), self.second]), 'scan.tif')
        self.assertEqual(self.forms(), [('S2002', 'week4', [])])

    def test_a_cover_serves_the_next_form_only_and_is_counted_once(self):
        self.use_roster()
        stack = [self.cover('007', 'week4'), self.first, self.second, *pages_of('S1003'),
                 self.cover('S2002', 'week0')]
        self.drop(tiff(stack), 'stack.tif')
        self.assertEqual(self.forms(), [('007', 'Week 4', []), (None, None, ['missing_subject'])])
        export = self.export()
        self.assertEqual(sorted([page['page'] for page in form['pages']] for form in export['forms']),
                         [[1, 2, 3], [4, 5]])
        self.assertEqual([(page['page'], page['reason']) for page in export['set_aside']],
                         [(6, 'unrecognised')])

    def test_a_missing_id_asks_for_review_but_keeps_the_total(self):
        self.drop(tiff([self.first, self.second]), 'scan.tif')
        self.assertEqual(self.forms('--name-pattern', '{subject}_{visit}'),
                         [(None, None, ['missing_subject'])])
        form = self.export()['forms'][0]
        self.assertEqual(form['status'], 'review')
        self.assertIsNotNone(form['total'])

    def test_an_id_not_on_the_roster_until_the_roster_has_it(self):
        self.use_roster('name_pattern = "{subject}_{visit}"')
        self.drop(tiff([self.first, self.second]), 'S3003_week0.tif')
        self.assertEqual(self.forms(), [('S3003', 'week0', ['unknown_subject'])])
        (self.study / 'roster.csv').write_text(ROSTER + 'S3003;Week 4;\n')
        self.assertEqual(self.forms(), [('S3003', 'week0', ['unknown_visit'])])
        (self.study / 'roster.csv').write_text(ROSTER + 'S3003;Week 0;\n')
        self.assertEqual(self.forms(), [('S3003', 'Week 0', [])])

    def test_sources_that_disagree(self):
        self.drop(tiff([with_sticker(self.first, qr_code('S2002')), self.second]), '007_week0.tif')
        self.assertEqual(self.forms('--name-pattern', '{subject}_{visit}'),
                         [(None, 'week0', ['identity_conflict'])])

    def test_two_forms_for_one_visit(self):
        self.drop(tiff([self.first, self.second]), 'monday/007_week0.tif')
        self.drop(tiff(pages_of('S1003')), 'tuesday/007_week0.tif')
        self.assertEqual(self.forms('--name-pattern', '{subject}_{visit}'),
                         [('007', 'week0', ['duplicate_visit'])] * 2)

    def test_pages_with_different_ids_never_join(self):
        self.drop(tiff([with_sticker(self.first, qr_code('007')), with_sticker(self.second, qr_code('008'))]),
                  'stack.tif')
        self.assertEqual([form[0] for form in self.forms()], ['007', '008'])
        self.assertEqual([form['total'] for form in self.export()['forms']], [None, None])

    def test_an_ambiguous_roster_stops_the_scan_before_it_starts(self):
        self.use_roster()
        (self.study / 'roster.csv').write_text('subject,date\n007,03/04/2026\n')
        self.drop(tiff([self.first, self.second]), 'scan.tif')
        self.assertIn('line 2: "03/04/2026" may be 3 April or 4 March',
                      self.formtally('scan', self.inbox, status=2).stderr)
        self.settings('')
        self.assertEqual(self.export()['forms'], [])


class Covers(Case):
    def test_they_print_from_a_roster_before_there_is_a_study(self):
        roster, pdf = self.folder / 'roster.csv', self.folder / 'covers.pdf'
        roster.write_text(ROSTER + 'Søren (1);Week 0;\n', encoding='utf-8')
        run('covers', '--roster', roster, '--visit', 'week0', '--paper', 'a4', cwd=self.folder)
        text = subprocess.run(['pdftotext', pdf, '-'], capture_output=True, encoding='utf-8').stdout
        self.assertEqual(re.findall(r'Subject\s+(.+)', text), ['007', 'S2002', 'Søren (1)'])
        refusal = run('covers', '--roster', roster, '--visit', 'week9', status=2)
        self.assertIn('no visit week9', refusal.stderr)
