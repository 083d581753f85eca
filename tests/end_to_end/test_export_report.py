"""The HTML report."""
import base64
import io
import re
from html.parser import HTMLParser

from PIL import Image

from harness import Case, scanned_study
from made_up import MadeUpCase, add_run, form


class Page(HTMLParser):
    """The words of each section and of its rows, and every tag."""

    def __init__(self, text):
        super().__init__()
        self.tags, self.words, self.section = [], {'top': ''}, 'top'
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == 'h2':
            self.section = dict(attributes)['id']
        self.words[self.section] = self.words.get(self.section,
                                                  '') + ('\n' if tag in ('tr', 'p', 'h3') else ' ')

    def handle_data(self, data):
        self.words[self.section] += data

    def lines(self, section):
        return [' '.join(line.split()) for line in self.words[section].split('\n') if line.strip()]


class Report(MadeUpCase):
    def report(self, *words):
        return Page(self.formtally('export', '--format', 'html', *words).stdout)

    def test_alerts_lead_and_every_page_is_counted(self):
        page = self.report()
        self.assertEqual(list(page.words), ['top', 'alerts', 'pages', 'flags', 'scores', 'subjects'])
        self.assertRegex(page.words['alerts'], r'(?s)URGENT +007, week0.*Alert +Zoë-3')
        self.assertLessEqual({'In 6 forms 12', 'Set aside: blank 1', 'Set aside: excluded 2', 'All pages 16',
                              'g/broken.pdf unreadable It is cut short.'}, set(page.lines('pages')))
        self.assertLessEqual({'In forms that the filters leave out 10', 'All pages 16'},
                             set(self.report('--status', 'review').lines('pages')))
        self.assertRegex(page.words['flags'], r'(?s)Item 12: Death or suicide +Safety item.*Item 5')
        self.assertIn('3 forms with a total: median 5, from 2 to 17. Not shown: 2 with',
                      page.words['scores'])

    def test_response_and_remission(self):
        self.assertIn('007 week0 17 week4 5 −12 Response Remission', self.report().lines('subjects'))
        self.assertIn('Zoë-3 week0 in review', self.report().lines('subjects'))
        add_run(self.study, [form('h/8.tif', '3000330000000000', subject='007', visit='week12')])
        self.assertIn('007 week0 17 week4 5 week12 9 −8', self.report('--since-run', 3).lines('subjects'))

    def test_the_order_of_visits_is_never_guessed(self):
        ill, well = '3000330003000000', '0' * 16
        visits = (('S7', 'baseline', ill), ('S7', '6 months', well),
                  ('S8', 'intake', ill), ('S8', 'exit', well))
        add_run(self.study, [form(f'h/{subject}{visit}.tif', marks, subject=subject, visit=visit)
                             for subject, visit, marks in visits])
        self.assertLessEqual({'S7 baseline 12 6 months 0 −12 Response Remission',
                              'S8 exit 0 intake 12 Order unknown: list the visits in export.visits'},
                             set(self.report().lines('subjects')))

    def test_there_is_no_response_without_the_baseline(self):
        self.settings('[export]\nvisits = ["screening", "week0", "week4"]\n')
        self.assertIn('007 week0 17 week4 5 Remission', self.report().lines('subjects'))

    def test_it_needs_nothing_else_and_text_stays_text(self):
        page = self.report()
        self.assertFalse({'script', 'link', 'r'} & {tag for tag, _ in page.tags})
        self.assertIn('<r>S6</r>', page.words['subjects'])
        addresses = [
            value for _, given in page.tags for key, value in given.items() if key in ('href', 'src')
        ]
        self.assertEqual({re.match('#|data:|', address).group() for address in addresses}, {'#'})


class ScannedReport(Case):
    def test_each_flagged_mark_is_pictured(self):
        self.use(scanned_study())
        page = Page(self.formtally('export', '--format', 'html').stdout)
        pictures = [Image.open(io.BytesIO(base64.b64decode(given['src'].split(',')[1])))
                    for tag, given in page.tags if tag == 'img']
        flagged = [item for found in self.export()['forms'] for item in found['items'].values()
                   if item['state'] == 'flagged' and 'missing_page' not in item['flags']]
        self.assertTrue(flagged)
        self.assertEqual(len(pictures), len(flagged))
        for picture in pictures:
            darkest, lightest = picture.convert('L').getextrema()
            self.assertGreater(lightest - darkest, 128)
