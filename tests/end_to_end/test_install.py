"""`cmake --install`: the program works from wherever it is put, with its man page and completion."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, age, enrolled_study, run, sample_scans


def output(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp(prefix='formtally-test-'))
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        output('cmake', '--install', BUILD, '--prefix', cls.folder / 'first')
        cls.prefix = (cls.folder / 'first').rename(cls.folder / 'moved since')

    def test_it_finds_its_data_and_its_decoder(self):
        program = self.folder / 'link'
        program.symlink_to(self.prefix / 'bin/formtally')
        shutil.copytree(enrolled_study('qids-sr16-epi0905'), self.folder / 'study')
        scan = age(Path(shutil.copy(sample_scans('qids-sr16-epi0905')[0], self.folder)))
        output(program, 'scan', scan, cwd=self.folder)
        forms = json.loads(output(program, 'export', '--format', 'json', cwd=self.folder).stdout)['forms']
        self.assertEqual([(form['template'], len(form['items'])) for form in forms],
                         [('qids-sr16-epi0905', 16)])
        self.assertEqual([path for path in self.prefix.rglob('*') if path.is_symlink()], [])

    def test_the_units_and_the_manual_are_there(self):
        for name in ('lib/systemd/system/formtally-scan@.timer', 'share/doc/formtally/docs/exports.md',
                     'share/zsh/site-functions/_formtally'):
            self.assertGreater((self.prefix / name).stat().st_size, 0)

    def test_the_man_page_has_every_command(self):
        page = output('man', '--warnings', '--local-file', self.prefix / 'share/man/man1/formtally.1.gz',
                      env={'PATH': os.environ['PATH'], 'MANWIDTH': '100'})
        self.assertEqual(page.stderr, '')
        listing = run('--help').stdout.split('Commands:\n')[1].split('\n\n')[0]
        for name in [line.split()[0] for line in listing.splitlines() if line[2] != ' ']:
            self.assertIn(f'formtally {name} ', page.stdout)
        self.assertIn('--since-run N', page.stdout)

    def test_bash_completes_commands_options_values_and_paths(self):
        script = ('source "$0"; compopt() { echo "$2"; }; COMP_WORDS=(formtally "$@"); COMP_CWORD=$#; '
                  '_formtally; echo "${COMPREPLY[@]}"')
        file = self.prefix / 'share/bash-completion/completions/formtally'
        for words, wanted in ((['ex'], 'export'), (['export', '--si'], '--since-run'),
                              (['scan', 'a'], 'default'), (['export', '--format',
                                                            'red'], 'redcap redcap-dictionary'),
                              (['export', '--format', '=', 'xl'], 'xlsx'), (['scan', '--study',
                                                                             ''], 'dirnames')):
            self.assertEqual(output('bash', '-c', script, file, *words).stdout.strip(), wanted)
