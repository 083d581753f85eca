"""A quick slice of the accuracy sweep, on the samples' printings so that no blank need be read again."""
import json
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from harness import BUILD, ROOT, Case, age, enrolled_study

sys.path.insert(0, str(ROOT / 'tools'))
from sweep.judge import judge  # noqa: E402
from sweep.report import rate, tally  # noqa: E402

PLAIN, BOXES = 'qids-sr16-plain', 'qids-sr16-epi0905'

# Variant, forms, simulator options, the least items read right and the most misread.
SETS = [
    (PLAIN, 3, '--seed 1 --scanner office', 44, 0),
    (PLAIN, 3, '--seed 2 --scanner photocopy --mark open-circle', 44, 0),
    (PLAIN, 2, '--seed 3 --scanner phone --mark circle --pen blue', 25, 0),
    (PLAIN, 2, '--seed 4 --scanner askew --mark circled-sentence', 29, 0),
    (PLAIN, 2, '--seed 5 --scanner low-dpi --mark tick-beside --pen pencil', 28, 0),
    (PLAIN, 3, '--seed 6 --scanner office --mishaps 0.4 --damage 0.5', 22, 0),
    (BOXES, 2, '--seed 7 --scanner office --mark long-tick', 27, 0),
    (BOXES, 4, '--seed 8 --scanner office --mark cross --messy', 57, 0),
]


class Slice(Case):
    def test_each_set_is_read_within_its_counts(self):
        for number, (variant, forms, options, least_read, most_misread) in enumerate(SETS):
            with self.subTest(options):
                case = self.folder / str(number)
                words = f'--as-sampled --variant {variant} --forms {forms} {options}'.split()
                subprocess.run([BUILD / 'specimen', *words, case], check=True, capture_output=True)
                shutil.rmtree(self.study, ignore_errors=True)
                self.use(enrolled_study(variant))
                self.formtally('scan', age(case / 'scans'), '--no-learn')
                outcome = judge(case, json.loads((case / 'truth.json').read_text()), self.export())
                misses = '\n'.join(item.describe() for item in outcome.misses())
                counts = tally(outcome.items)
                self.assertEqual(outcome.faults, [])
                self.assertGreaterEqual(counts['right'], least_read, misses)
                self.assertLessEqual(counts['silent'], most_misread, misses)


class Yardstick(unittest.TestCase):
    def outcome(self, expect, value, state, got, total=None):
        form = {'template': PLAIN, 'total': 3, 'pages': [['a.tif', 1]],
                'items': {'1': {'expect': expect, 'value': value}}}
        read = {'template': PLAIN, 'total': total, 'pages': [{'file': 'box/a.tif', 'page': 1}],
                'items': {'1': {'state': state, 'value': got}}}
        return judge(Path(), {'forms': [form], 'set_aside': []}, {'forms': [read], 'set_aside': []})

    def test_verdicts(self):
        for *case, verdict in [
            ('read', '1', 'read', '1', 'right'), ('read', '1', 'read', '2', 'silent'),
            ('read', '1', 'blank', None, 'silent'), ('read', '1', 'flagged', None, 'needless'),
            ('either', '1', 'flagged', None, 'flagged'), ('flag', None, 'blank', None, 'silent'),
            ('blank', None, 'read', '0', 'silent'), ('blank', None, 'blank', None, 'right'),
        ]:
            self.assertEqual(self.outcome(*case).items[0].verdict, verdict, case)

    def test_a_wrong_total_is_a_fault(self):
        self.assertEqual(self.outcome('read', '1', 'read', '1', total=3).faults, [])
        self.assertEqual(len(self.outcome('read', '1', 'read', '1', total=4).faults), 1)

    def test_bounds_are_the_exact_ones(self):
        self.assertEqual(rate(0, 10, 100), '0.0 (0.0 to 30.8)')
        self.assertEqual(rate(5, 10, 100), '50.0 (18.7 to 81.3)')
