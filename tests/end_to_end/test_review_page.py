"""The review page in real Chromium. One browser serves all the tests, since starting it is the dear part."""
import csv
import io
import json

from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import SAMPLES, Case, enrolled_study, sample_scans, scanned_study, truth, wait_for
from reviewing import Browser, Client

PLAIN = 'qids-sr16-plain'
CLEAN, TWO_MARKS, ALERTING = sample_scans(PLAIN)
MARKUP = '<img src=x onerror=alert(1)>'
browser = None


def setUpModule():
    global browser
    browser = Browser()


def tearDownModule():
    browser.driver.quit()


def right_form(file):
    return next(form for form in truth()['forms'] if form['pages'][0][0] == file)


def keyed_total(form):
    """The total of a sample form once any item that has no right answer is keyed as 3."""
    values = {name: int(item['value'] or 3) for name, item in form['items'].items()
              if item['kind'] != 'skipped' and name.isdigit()}
    qids = form['template'].startswith('qids')
    domains = [(1, 2, 3, 4), (6, 7, 8, 9), (15, 16)] if qids else [(11, 12), (13, 14)]
    return sum([max(values.pop(str(item), 0) for item in items) for items in domains]) + sum(values.values())


class PageCase(Case):
    def read(self, *scans, settings='', template=PLAIN):
        """Reads scans, each a path or a path and a new name."""
        self.use(enrolled_study(template))
        self.settings(settings)
        for scan in scans:
            self.drop(*(scan if isinstance(scan, tuple) else (scan, scan.name)))
        self.scan('--no-learn', status=None)

    def open(self, place=''):
        self.client = Client(self.start('review'))
        browser.driver.get(f'{self.client.url}#/{place}')
        self.addCleanup(self.leave)

    def leave(self):
        faults = browser.faults()
        browser.script("document.querySelector('[data-unsaved]')?.remove()")
        browser.driver.get('about:blank')
        self.assertEqual(faults, [])

    def form(self, scan):
        return next(form for form in self.export()['forms'] if form['pages'][0]['file'].endswith(scan.name))

    def audit(self):
        text = self.formtally('export', '--format', 'audit').stdout
        return list(csv.DictReader(io.StringIO(text.lstrip('\ufeff'))))

    def give_reason(self, reason='checked'):
        browser.see('dialog [name=reason]')
        browser.find('dialog [name=reason]').send_keys(reason, Keys.ENTER)
        browser.see_no('dialog')

    def open_form(self, scan, screen='form'):
        self.open(f'{screen}?id={self.form(scan)["id"]}')
        browser.see(f'[data-name={screen}] h1')


class Queue(PageCase):
    def test_the_samples_flags_are_settled_by_keyboard_and_the_totals_follow(self):
        self.use(scanned_study())
        self.open()
        settled = set()
        while cards := self.client.api('queue?limit=1')['cards']:
            card = cards[0]
            browser.see(f'.card[data-form="{card["form"]["id"]}"][data-about="{card["key"]}"]')
            file = card['form']['source']['file'].split('/')[-1]
            right = right_form(file)['items'][card['key']]['value'] if card['target'] == 'item' else '1'
            browser.press(Keys.ENTER if card['suggestion'] == [right] else right or '3')
            browser.see_no(f'.card[data-form="{card["form"]["id"]}"][data-about="{card["key"]}"]')
            settled.add(file)
        browser.see('.empty', 'No open flags')
        self.assertGreaterEqual(len(settled), 3)

        rows = csv.DictReader(io.StringIO(self.formtally('export', '--raw').stdout))
        results = {row['source_file'].split('/')[-1]: (row['status'], int(row['total'])) for row in rows}
        self.assertEqual(results,
                         {form['pages'][0][0]: ('complete', keyed_total(form)) for form in truth()['forms']})
        self.formtally('verify')

    def test_each_choice_shows_its_total_and_can_be_undone(self):
        self.read(TWO_MARKS)
        low, high = self.form(TWO_MARKS)['total_range']
        self.open()
        browser.see('.card', 'Item 5')
        self.assertGreater(browser.script("return document.querySelector('.view img').naturalWidth"), 600)
        self.assertEqual(browser.script("return document.querySelectorAll('.view .outline').length"), 4)
        self.assertEqual(browser.see('[data-key="3"] .outcome b'), str(high))

        browser.press('s')
        browser.see('.empty', 'You skipped 1 flag')
        browser.press(Keys.ENTER)
        for key, status, total in (('u', 'incomplete', None), ('c', 'incomplete', None),
                                   ('1', 'complete', low + 1)):
            browser.see('.card')
            browser.press(key)
            browser.see('.empty', 'No open flags')
            self.assertEqual([self.form(TWO_MARKS)[name] for name in ('status', 'total')], [status, total])
            browser.press('z')
        browser.see('.card')
        self.assertEqual(self.form(TWO_MARKS)['items']['5']['state'], 'flagged')
        self.assertEqual([entry['action'] for entry in self.audit()], ['item', 'undo'] * 3)

    def test_a_note_is_the_reason_for_the_decision_and_its_digits_answer_nothing(self):
        self.read(TWO_MARKS)
        self.open()
        browser.see('.card')
        browser.press('n')
        browser.see('dialog input:focus')
        browser.press('3 is struck out', Keys.ENTER)
        browser.see_no('dialog')
        browser.press('1')
        browser.see('.empty', 'No open flags')
        self.assertEqual([(entry['new_value'], entry['reason']) for entry in self.audit()],
                         [('1', '3 is struck out')])

    def test_a_held_or_early_key_answers_nothing(self):
        self.read(TWO_MARKS)
        self.open()
        browser.see('.card')
        browser.script('''
            const press = (key, repeat) =>
              document.body.dispatchEvent(new KeyboardEvent('keydown', {key, repeat, bubbles: true}));
            press('3', true); press('1', false); press('2', false);''')
        browser.see('.toast', 'was not used')
        browser.see('.empty', 'No open flags')
        self.assertEqual([entry['new_value'] for entry in self.audit()], ['1'])

    def test_the_second_of_two_reviewers_gets_a_conflict(self):
        self.read(TWO_MARKS)
        self.open()
        browser.see('.card')
        form = self.client.api('queue')['cards'][0]['form']
        self.client.api('decide', {'form': form['id'], 'seen': form['revision'], 'target': 'item', 'key': '5',
                                   'values': ['2'], 'who': 'manager2'})
        browser.press('1')
        self.assertIn('manager2', browser.see('dialog', 'Someone else came first'))
        self.assertEqual(self.form(TWO_MARKS)['items']['5']['value'], '2')

    def test_an_alert_leads_the_page_until_someone_acknowledges_it_by_name(self):
        self.read(ALERTING)
        self.open('layouts')
        browser.see('#alerts', '1 safety alert, 1 urgent')
        self.assertEqual(browser.find('#alerts').location['y'], 0)
        browser.press('A')
        browser.see('.alert', 'Urgent')
        browser.press('a')
        browser.see('dialog')
        browser.find('[name=who]').send_keys(Keys.CONTROL, 'a', Keys.NULL, 'manager1')
        self.give_reason('Told the site physician')
        browser.see('#alerts:empty')
        entry, = self.audit()
        self.assertRegex(entry['who'], r'^manager1 \(login .+\)$')
        self.assertEqual(entry['reason'], 'Told the site physician')

    def test_a_decision_that_raises_an_alert_runs_the_studys_command(self):
        told = self.folder / 'told.json'
        self.read(CLEAN, settings=f'alerts.command = ["tee", "{told}"]')
        self.open(f'correct?form={self.form(CLEAN)["id"]}&target=item&key=12')
        browser.see('.card', 'Safety item')
        browser.press('3')
        self.give_reason()
        browser.see('#alerts', '1 urgent')
        wait_for(lambda: told.exists() and told.read_text().endswith('\n'), 'the alert command')
        self.assertEqual(json.loads(told.read_text())['value'], '3')

    def test_a_missing_subject_is_keyed_and_checked_against_the_roster(self):
        (self.folder / 'roster.csv').write_text('subject\nS1001\n')
        self.read((CLEAN, 'scan.tif'), settings=f'identity.roster = "{self.folder}/roster.csv"')
        self.open()
        browser.see('.card', 'No subject id')
        browser.press('s1010', Keys.ENTER)
        browser.see('dialog', 's1010 is not on the roster')
        browser.press(Keys.ESCAPE)
        browser.see_no('dialog')
        browser.see('[name=subject]:focus')
        browser.find('[name=subject]').send_keys(Keys.CONTROL, 'a', Keys.NULL, 's1001', Keys.ENTER)
        browser.see('.empty', 'No open flags')
        self.assertEqual([(form['subject'], form['status']) for form in self.export()['forms']],
                         [('S1001', 'complete')])

    def test_one_of_two_forms_for_a_visit_is_kept(self):
        self.read((CLEAN, 'a/S1_w0.tif'), (ALERTING, 'b/S1_w0.tif'),
                  settings='identity.name_pattern = "{subject}_{visit}"')
        self.open()
        browser.see('.card', 'The answers differ at')
        browser.press('2')
        browser.see('.empty', 'No open flags')
        self.assertEqual([form['total'] for form in self.export()['forms']],
                         [right_form(ALERTING.name)['total']])

    def test_fields_are_keyed_and_the_staffs_total_is_shown_beside_the_computed_one(self):
        scan = sample_scans('qids-sr16-epi0905')[0]
        total = right_form(scan.name)['total']
        self.read(scan, template='qids-sr16-epi0905', settings='fields.key = ["signed_date"]')
        form = self.form(scan)['id']
        self.open(f'correct?form={form}&target=field&key=score_total')
        browser.see('.card', 'Staff score: total')
        browser.press(str(total + 2), Keys.ENTER)
        self.give_reason()
        browser.see('[data-name=form]')
        browser.press('q')
        browser.see('.card', 'Date signed')
        browser.press('5 March 2026', Keys.ENTER)
        browser.see('.card', 'Staff score differs')
        self.assertEqual(browser.find('.differs input').get_attribute('value'), str(total + 2))
        self.assertEqual(browser.see('.differs td:last-child'), str(total))
        browser.press('2', str(total), Keys.ENTER)
        browser.see('.empty', 'no open flags')
        fields = self.form(scan)['fields']
        self.assertEqual([fields[name]['value'] for name in ('signed_date', 'score_total')],
                         ['2026-03-05', str(total)])


class Forms(PageCase):
    def test_an_unflagged_value_is_found_and_corrected_and_markup_stays_text(self):
        self.read((CLEAN, MARKUP + '.tif'), TWO_MARKS)
        self.open('forms')
        browser.see('h1', '2 forms')
        browser.press('/', 'onerror')
        browser.see('h1', '1 form')
        browser.press(Keys.DOWN, Keys.ENTER)
        browser.see('[data-name=form] h1', MARKUP)
        self.assertEqual(browser.script("return document.querySelectorAll('.outline.chosen').length"), 14)
        browser.press(Keys.DOWN, Keys.ENTER)
        browser.see('.card', 'Item 1')
        browser.press('3')
        self.give_reason(MARKUP)
        browser.see('.history', MARKUP)
        self.assertEqual(browser.script("return document.querySelectorAll('img[src=x]').length"), 0)
        entry, = self.audit()
        self.assertEqual([entry['old_value'], entry['new_value'], entry['reason']],
                         [right_form(CLEAN.name)['items']['1']['value'], '3', MARKUP])

        browser.press('x')
        self.give_reason('withdrew consent')
        browser.see('.box', 'withdrew consent')
        self.assertEqual(len(self.export()['forms']), 1)


class Pages(PageCase):
    def pages_by_form(self):
        return [[page['page'] for page in form['pages']] for form in self.export()['forms']]

    def test_a_form_is_split_and_joined_again(self):
        self.read(CLEAN)
        self.open_form(CLEAN, 'arrange')
        browser.click('Split before it', 2)
        self.give_reason()
        browser.see('.about', '1 page')
        self.assertCountEqual(self.pages_by_form(), [[1], [2]])
        browser.press('j')
        browser.see('dialog .choice')
        browser.press(Keys.DOWN, Keys.ENTER)
        self.give_reason()
        browser.see('.about', '2 pages')
        self.assertEqual(self.form(CLEAN)['total'], right_form(CLEAN.name)['total'])

    def test_a_page_is_set_aside_moved_back_and_the_move_undone(self):
        self.read(CLEAN)
        self.open_form(CLEAN, 'arrange')
        browser.click('Set aside', 2)
        self.give_reason()
        browser.see('.about', '1 page')
        self.assertEqual([page['reason'] for page in self.export()['set_aside']], ['excluded'])
        self.assertIsNone(self.form(CLEAN)['total'])
        browser.press('P')
        browser.see('.rows', f'{CLEAN.name}, page 2')
        browser.press('m')
        browser.see('dialog .choice')
        browser.press(Keys.DOWN, Keys.ENTER)
        self.give_reason('it belongs here')
        browser.see('.about', '2 pages')
        self.assertEqual(self.form(CLEAN)['total'], right_form(CLEAN.name)['total'])
        browser.press(Keys.ESCAPE)
        browser.see('.history', 'it belongs here')
        browser.find('.history').find_element(By.XPATH, 'li[contains(., "it belongs here")]/button').click()
        self.give_reason()
        browser.see('.history', 'Undone')
        self.assertEqual(self.pages_by_form(), [[1]])

    def test_a_duplicate_is_counted_after_all(self):
        self.read((CLEAN, 'a.tif'), (CLEAN, 'b.tif'))
        self.open('pages')
        browser.see('.stage', 'same content')
        browser.press('n')
        self.give_reason()
        browser.see('.about', '1 page')
        browser.press('a')
        browser.see('dialog button', 'b.tif, page 2')
        browser.click('b.tif, page 2')
        self.give_reason()
        browser.see('.about', '2 pages')
        self.assertEqual((self.pages_by_form(), self.export()['set_aside']), ([[1, 2], [1, 2]], []))

    def test_a_page_is_set_aside_and_a_rescan_is_put_in(self):
        self.read(CLEAN)
        self.open_form(CLEAN, 'arrange')
        browser.click('Put in a rescan', 2)
        browser.see('dialog')
        browser.find('[name=scan]').send_keys(str(ALERTING))
        browser.see('dialog button', f'{ALERTING.name}, page 2')
        browser.press(Keys.DOWN, Keys.ENTER)
        self.give_reason()
        browser.see('.leaf', ALERTING.name)
        self.assertEqual(self.form(CLEAN)['items']['16']['value'],
                         right_form(ALERTING.name)['items']['16']['value'])
        browser.press('P')
        browser.see('.rows', f'{CLEAN.name}, page 2')

    def test_a_form_is_keyed_by_hand_beside_a_page_that_was_not_read(self):
        self.read(sample_scans('qids-sr16-clinic')[0])
        self.open('pages')
        browser.see('.rows', 'Unrecognised')
        browser.press(' ', Keys.DOWN, ' ', 'k')
        browser.see('dialog')
        browser.script("document.querySelector('[name=template]').value = 'qids-sr16-clinic'")
        self.give_reason('an unknown printing')
        for item in [12, *range(1, 12), *range(13, 17)]:  # The safety item first.
            browser.see(f'.card[data-about="{item}"]')
            browser.press('u' if item in (7, 9) else '1')
        browser.see('.empty', 'no open flags')
        self.assertEqual([(form['total'], len(form['pages'])) for form in self.export()['forms']], [(9, 2)])


class Layouts(PageCase):
    def test_dragging_options_reads_the_forms_again_and_keeps_decisions(self):
        self.read(TWO_MARKS)
        before = self.form(TWO_MARKS)
        marked = before['items']['1']['value']
        other = '3' if marked != '3' else '0'
        self.open()
        browser.see('.card')
        browser.press('2')
        browser.see('.empty')
        browser.press('L')
        browser.see('.tile')
        browser.press(Keys.DOWN, Keys.ENTER)
        browser.see('.figure')
        first, second = (f'[aria-label="Item 1, option {value}"] > rect' for value in (marked, other))
        apart = round(browser.find(second).rect['y'] - browser.find(first).rect['y'])
        for box, across, down in ((first, 100, apart), (second, 0, -apart), (first, -100, 0)):
            browser.mouse().drag_and_drop_by_offset(browser.find(box), across, down).perform()
        browser.press('s')
        self.give_reason('two options were swapped')
        browser.see('.tile', 'Adjusted')
        wait_for(lambda: not self.client.api('summary')['rereading']['running'], 'the pages to be read again')
        items = self.form(TWO_MARKS)['items']
        self.assertEqual([items['1']['value'], items['5']['value']], [other, '2'])

    def test_a_form_file_is_made_from_a_blank_and_reads_the_pages_set_aside(self):
        self.drop(CLEAN, CLEAN.name)
        self.scan('--no-learn')
        self.open('new-form')
        browser.see('[name=blank]')
        browser.find('[name=blank]').send_keys(str(SAMPLES / 'blanks' / f'{PLAIN}.pdf'))
        browser.see('.box', '16 items so far')
        browser.see('.figure')
        browser.find('[name=name]').send_keys(Keys.CONTROL, 'a', Keys.NULL, 'ward-survey')
        browser.find('[name=first]').send_keys('0')
        browser.find('[aria-label="Item 1, option 1"] > rect').click()
        browser.press(Keys.DELETE)
        browser.see_no('[aria-label="Item 1, option 1"]')
        browser.press('a', Keys.DELETE, 'n')  # An option after the last, and away again.
        browser.find('[aria-label="Item 1"] text').click()
        first, third = (browser.find(f'[aria-label="Item 1, option {value}"] > rect') for value in '02')
        between = round(third.rect['y'] - first.rect['y']) // 2
        browser.mouse().move_to_element_with_offset(first, 0, between).click().perform()
        browser.find('[name=values]').send_keys(Keys.CONTROL, 'a', Keys.NULL, '0, 1, 2, 3')
        browser.press(Keys.ESCAPE, 's')
        browser.see('.tile', 'ward-survey')
        wait_for(lambda: not self.client.api('summary')['rereading']['running'], 'the pages to be read again')
        form, = self.export()['forms']
        self.assertEqual(form['template'], 'ward-survey')
        self.assertEqual({name: item['value'] for name, item in form['items'].items()},
                         {name: item['value'] for name, item in right_form(CLEAN.name)['items'].items()})


class Overview(PageCase):
    def test_a_blind_spot_check_gives_an_error_rate_and_flags_what_differs(self):
        self.read(CLEAN)
        self.open('spot-check')
        drawn = self.client.api('spot-check')['cards']
        self.assertEqual({(str(card['values']), *card['form']) for card in drawn},
                         {('[]', 'id', 'revision')})
        for number in range(1, 5):
            browser.see('#said', f'answer {number} of 14')
            browser.see('.card')
            item = browser.find('.card').get_attribute('data-about')
            browser.press('u' if number == 4 else right_form(CLEAN.name)['items'][item]['value'])
        browser.see('#said', 'answer 5 of')
        browser.press(Keys.ESCAPE)
        self.assertEqual(browser.see('#error-rate'),
                         '25% misread: 1 of 4 answers. 95% interval 0.63% to 81%.')
        self.assertEqual(self.form(CLEAN)['items'][item]['state'], 'flagged')

    def test_an_export_is_downloaded(self):
        self.read(CLEAN)
        self.open('overview')
        browser.driver.execute_cdp_cmd('Browser.setDownloadBehavior',
                                       {'behavior': 'allow', 'downloadPath': str(self.folder)})
        browser.see('.chart')
        browser.script("document.querySelector('[name=format]').value = 'json'")
        browser.press('d')
        file = self.folder / 'formtally-results.json'
        wait_for(lambda: file.exists() and file.stat().st_size, 'the download')
        self.assertEqual(json.loads(file.read_text())['forms'], self.export()['forms'])


class Access(PageCase):
    def test_decisions_are_made_under_the_account_that_signed_in(self):
        self.read(TWO_MARKS)
        self.formtally('account', 'add', 'manager2', input='a long password\n')
        self.open()
        browser.see('dialog', 'Sign in')
        browser.press('manager2', Keys.TAB, 'a wrong password', Keys.ENTER)
        browser.see('.problem', 'is wrong')
        browser.press(Keys.TAB, 'a long password', Keys.ENTER)
        browser.see('.card')
        browser.press('1')
        browser.see('.empty')
        self.assertEqual(self.audit()[-1]['who'], 'manager2')
