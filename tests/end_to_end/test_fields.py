"""The write-in fields of the samples, from scan to export."""
from harness import Case, scanned_study, truth


class Fields(Case):
    def setUp(self):
        super().setUp()
        self.use(scanned_study())
        forms = {form['pages'][0]['file'].split('/')[-1]: form for form in self.export()['forms']}
        self.fields = [(name, wanted, forms[form['pages'][0][0]]['fields'][name]['value'])
                       for form in truth()['forms'] for name, wanted in form['fields'].items()]

    def test_every_box_is_right(self):
        boxes = [(name, str(wanted).lower(), str(read).lower())
                 for name, wanted, read in self.fields if isinstance(wanted, bool)]
        self.assertGreater(len(boxes), 5)
        self.assertEqual([box for box in boxes if box[1] != box[2]], [])

    def test_most_scores_are_read_and_none_wrongly(self):
        scores = [(str(wanted), read) for name, wanted, read in self.fields if name.startswith('score_')]
        given = [(wanted, str(read)) for wanted, read in scores if read is not None]
        self.assertGreater(len(given), 0.8 * len(scores))
        self.assertEqual([score for score in given if score[0] != score[1]], [])
