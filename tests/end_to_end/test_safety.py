"""Alerts on the death-or-suicide item, from paper to each place that shows them."""
import json

from harness import SAMPLES, Case, enrolled_study, truth
from test_identity import PLAIN, pages_of, tiff

URGENT = SAMPLES / 'scans' / 'S1003_week0.tif'
ANSWER = next(form for form in truth()['forms'] if form['pages'][0][0] == URGENT.name)['items']['12']['value']


class Safety(Case):
    def setUp(self):
        super().setUp()
        self.use(enrolled_study(PLAIN))

    def alerts(self):
        return [(alert['urgent'], alert['value']) for alert in self.export()['alerts']]

    def test_an_urgent_answer_leads_every_output_even_without_a_total(self):
        self.drop(tiff(pages_of('S1003')[1:]), 'second-page.tif')
        for output in self.formtally('scan', self.inbox), self.formtally('status'):
            self.assertRegex(output.stdout, r'\ASAFETY: 1 open alert .*1 urgent')
        export = self.export()
        self.assertEqual(next(iter(export)), 'alerts')
        self.assertIsNone(export['forms'][0]['total'])
        self.assertEqual(self.alerts(), [(True, ANSWER)])

    def test_a_lost_safety_item_alerts_until_its_page_arrives(self):
        first, second = pages_of('S1001')
        self.drop(tiff([first]), 'scan1.tif')
        self.scan()
        self.assertEqual(self.alerts(), [(False, None)])
        self.drop(tiff([second]), 'scan2.tif')
        self.scan()
        self.assertEqual(self.alerts(), [])

    def test_doubt_about_whose_page_it_is_does_not_soften_an_alert(self):
        self.drop(tiff(pages_of('S1001')[:1]), 'north.tif')
        self.drop(tiff(pages_of('S1003')[1:]), 'south.tif')
        self.scan()
        self.assertEqual(self.export()['forms'][0]['items']['12']['flags'], ['doubtful_page'])
        self.assertEqual(self.alerts(), [(True, None)])

    def test_the_study_sets_the_thresholds_and_the_command(self):
        taken = self.folder / 'taken'
        self.settings(f'[alerts]\nalert_at = 0\ncommand = ["tee", "-a", "{taken}"]\n')
        self.drop(SAMPLES / 'scans' / 'S1001_week0.tif', 'mild.tif')
        self.scan()
        self.assertEqual(json.loads(taken.read_text())['value'], '0')
        self.assertEqual(self.alerts(), [(False, '0')])
