import json
import signal

from paper import MILD, URGENT, PlainCase, forms_of, pages_of, tiff

QUICK = '[scan]\nsettle_seconds = 0.1\npoll_seconds = 0.1\n'


class Watch(PlainCase):
    def watch(self):
        watcher = self.start('watch', self.inbox, '--json')
        self.assertIn('Watching', watcher.stderr.readline())
        return watcher

    def test_files_are_read_as_they_arrive_and_only_real_alerts_are_sent(self):
        sent = self.folder / 'sent'
        self.settings(QUICK + f'[alerts]\ncommand = ["tee", "-a", "{sent}"]\n')
        watcher = self.watch()
        first, second = pages_of(MILD)
        (self.inbox / 'slow').mkdir()
        with open(self.inbox / 'slow/a.tif', 'wb', buffering=0) as scanner:
            scanner.write(URGENT.read_bytes()[:9000])
            for number, page in enumerate([first, second], 1):
                (self.inbox / f'scan{number}.tif').write_bytes(tiff(page))
                news = json.loads(watcher.stdout.readline())
                self.assertEqual((news['pages_read'], news['study']['forms']), (1, 1))
            self.assertFalse(sent.exists())
            scanner.write(URGENT.read_bytes()[9000:])
        self.assertEqual(json.loads(watcher.stdout.readline())['alert_command']['delivered'], 1)
        self.assertEqual(self.scan()['pages_read'], 0)
        self.assertEqual(forms_of(self.export()),
                         [(4, ['scan1.tif:1', 'scan2.tif:1']), (21, ['slow/a.tif:1', 'slow/a.tif:2'])])
        watcher.send_signal(signal.SIGTERM)
        self.assertEqual((watcher.wait(), watcher.stdout.read()), (0, ''))

    def test_it_outlasts_faulty_settings_and_a_folder_that_goes_away(self):
        self.settings(QUICK)
        watcher = self.watch()
        away = self.inbox.rename(self.folder / 'away')
        self.assertEqual(json.loads(watcher.stdout.readline())['study']['set_aside'], {'unreadable': 1})
        self.assertIn('inbox: cannot be opened', watcher.stderr.readline())
        with open(self.study / 'study.toml', 'a') as settings:
            settings.write('jbos = 2\n')
        self.assertRegex(watcher.stderr.readline(), 'Paused: .*jbos')
        away.rename(self.inbox)
        self.drop(MILD, 'a.tif')
        self.settings(QUICK)
        study = json.loads(watcher.stdout.readline())['study']
        self.assertEqual((study['complete'], study['set_aside']), (1, {}))
        watcher.send_signal(signal.SIGINT)
        self.assertEqual(watcher.wait(), 0)
