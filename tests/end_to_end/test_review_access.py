"""Who may use the review server, and what it refuses."""
import re
import signal
import socket
import subprocess
from urllib.parse import urlsplit

from harness import PATIENCE, ROOT, Case
from reviewing import Client

PASSWORD = 'a long password'
MANAGER = {'name': 'manager1', 'password': PASSWORD}


def routes():
    """Every route in the source, each with a body if it takes one."""
    source = ''.join(file.read_text() for file in (ROOT / 'src/review').glob('*_routes.cpp'))
    found = re.findall(r'Verb::(\w+), "(\S+)"', source)
    assert len(found) > 20
    bodies = {'get': None, 'post': {}, 'upload': b'scan'}
    return [(path, bodies[verb]) for verb, path in found] + [('/api/session', None), ('/api/sign-out', {})]


class ServerCase(Case):
    def setUp(self):
        super().setUp()
        self.scan()

    def add_account(self, name='manager1'):
        self.formtally('account', 'add', name, input=PASSWORD + '\n')

    def sign_in(self, client):
        answer = client.call('/api/sign-in', MANAGER)
        self.assertEqual(answer.status, 200, answer.body)
        client.headers['Cookie'] = answer.headers['Set-Cookie'].split(';')[0]
        return answer.headers['Set-Cookie']


class OnThisMachine(ServerCase):
    def setUp(self):
        super().setUp()
        self.client = Client(self.start('review', '--port', 0))

    def test_nothing_is_served_without_the_secret_of_this_launch(self):
        self.assertEqual(urlsplit(self.client.url).hostname, '127.0.0.1')
        other_launch = Client(self.start('review'))
        files = [(path, None) for path in ('/', '/index.html', '/main.js', '/icon.svg', '/no-such-page')]
        for given in ('', f'Bearer {other_launch.secret}'):
            for path, body in routes() + files + [('/api/sign-in', MANAGER)]:
                self.assertEqual(self.client.call(path, body, Authorization=given).status, 401, path)

    def test_the_printed_address_gives_the_page_and_a_cookie(self):
        self.client.headers = {}
        page = self.client.call(f'/?key={self.client.secret}')
        self.assertEqual(page.status, 200)
        cookie, *attributes = page.headers['Set-Cookie'].split('; ')
        self.assertEqual(attributes, ['Path=/', 'HttpOnly', 'SameSite=Strict'])
        self.assertEqual(self.client.call('/api/summary', Cookie=cookie).status, 200)

    def test_foreign_hosts_and_origins_are_refused_even_with_the_secret(self):
        for path, body in routes() + [('/', None)]:
            self.assertEqual(self.client.call(path, body, Host='other.example').status, 403, path)
            self.assertEqual(self.client.call(path, body, Origin='http://other.example').status, 403, path)
        self.assertEqual(self.client.call('/api/queue', Origin=f'http://{self.client.host}').status, 200)

    def test_every_answer_forbids_inline_script_and_caching(self):
        for answer in (self.client.call('/'), self.client.call('/api/none'), self.client.call('/', Host='x')):
            policy = answer.headers['Content-Security-Policy']
            self.assertIn("default-src 'none'; script-src 'self';", policy)
            self.assertNotIn('unsafe', policy)
            self.assertEqual(answer.headers['Cache-Control'], 'no-store')
            self.assertEqual(answer.headers['X-Content-Type-Options'], 'nosniff')

    def test_requests_that_are_too_large_are_refused(self):
        self.assertEqual(self.client.call('/api/decide', {'reason': 'x' * 2**20}).status, 413)
        self.assertEqual(self.client.call('/api/scan?name=a', b'', Content_Length=str(2**27)).status, 413)
        self.assertEqual(self.client.call('/', **{f'X{i}': 'x' * 4000 for i in range(10)}).status, 400)
        self.assertEqual(self.client.call('/').status, 200)

    def test_bad_input_gets_a_refusal_and_no_failure(self):
        nested = {}
        for _ in range(100):
            nested = {'values': nested}
        odd = {key: 5 for key in ('form', 'target', 'action', 'id', 'text', 'alert')}
        for path, body in routes()[:-2]:
            for bad in ({}, [], odd, nested) if body == {} else ():
                self.assertEqual(self.client.call(path, bad).status, 400, (path, bad))
            if body is None:
                answer = self.client.call(f'{path}?id=%ff&box=1&offset=-1&limit=x&form=%00&format=x&after=z')
                self.assertLess(answer.status, 500, path)
        self.assertEqual(self.client.call('/../study.toml').status, 404)

    def test_a_port_that_is_taken_is_not_shared(self):
        done = self.formtally('review', '--port', urlsplit(self.client.url).port, status=2)
        self.assertIn('Cannot listen', done.stderr)

    def test_it_stops_cleanly_with_a_connection_open(self):
        with socket.create_connection(('127.0.0.1', urlsplit(self.client.url).port)):
            self.client.server.send_signal(signal.SIGTERM)
            self.assertEqual(self.client.server.wait(PATIENCE), 0)

    def test_accounts_add_a_sign_in_and_a_typed_name_no_longer_counts(self):
        self.add_account()
        for path, body in routes():
            self.assertEqual(self.client.call(path, body).status, 401, path)
        self.sign_in(self.client)
        self.assertEqual(self.client.api('session')['who'], 'manager1')
        self.client.api('sign-out', {})
        self.assertEqual(self.client.call('/api/session').status, 401)

    def test_guessing_is_throttled(self):
        self.add_account()
        wrong = {**MANAGER, 'password': 'not the password'}
        self.assertEqual([self.client.call('/api/sign-in', wrong).status for _ in range(5)], [401] * 5)
        self.assertIn('Try again in', self.client.call('/api/sign-in', MANAGER).json['error'])


class ForATeam(ServerCase):
    def certificate(self):
        files = self.folder / 'site.pem', self.folder / 'site.key'
        subprocess.run(['openssl', 'req', '-x509', '-newkey', 'ed25519', '-nodes', '-subj', '/CN=review',
                        '-addext', 'subjectAltName=IP:127.0.0.1', '-out', files[0], '-keyout', files[1]],
                       check=True, capture_output=True)
        return '--certificate', files[0], '--private-key', files[1]

    def test_another_address_needs_both_accounts_and_tls(self):
        # Each is refused before any socket is made.
        tls = self.certificate()
        anywhere = 'review', '--address', '0.0.0.0'
        self.assertIn('needs accounts', self.formtally(*anywhere, *tls, status=2).stderr)
        self.add_account()
        self.assertIn('and TLS', self.formtally(*anywhere, status=2).stderr)
        self.assertIn('together', self.formtally('review', *tls[:2], status=2).stderr)
        self.assertIn('not the key', self.formtally('review', *tls[:3], tls[1], status=2).stderr)

    def test_sign_in_over_tls(self):
        self.add_account()
        tls = self.certificate()
        client = Client(self.start('review', *tls), tls[1])
        self.assertRegex(client.url, r'^https://127\.0\.0\.1:\d+/$')
        self.assertEqual(client.call('/').status, 200)
        self.assertEqual(client.call('/', Host='localhost').status, 403)
        self.assertEqual(client.call('/api/forms').status, 401)
        self.assertIn('; Secure', self.sign_in(client))
        self.assertEqual(client.api('forms')['count'], 0)
        self.formtally('account', 'remove', 'manager1')
        self.assertEqual(client.call('/api/forms').status, 401)


class Accounts(ServerCase):
    def test_add_list_change_and_remove(self):
        self.add_account()
        self.add_account('manager2')
        self.formtally('account', 'password', 'manager2', input='another password\r\n')
        self.formtally('account', 'remove', 'manager1')
        self.assertEqual(self.formtally('account', 'list').stdout, 'manager2\n')
        client = Client(self.start('review'))
        statuses = [client.call('/api/sign-in', {'name': 'manager2', 'password': password}).status
                    for password in (PASSWORD, 'another password')]
        self.assertEqual(statuses, [401, 200])
        for file in self.study.rglob('*'):
            self.assertFalse(file.is_file() and PASSWORD.encode() in file.read_bytes(), file)

    def test_refusals_say_what_to_do(self):
        self.add_account()
        for words, typed, message in ((('add', 'manager1'), PASSWORD, 'has an account already'),
                                      (('add', 'manager2'), 'short', 'too short'),
                                      (('add', 'manager2'), '', 'No password was given'),
                                      (('remove', 'manager2'), '', 'has no account'),
                                      (('add',), '', 'Name the account')):
            self.assertIn(message, self.formtally('account', *words, input=typed, status=2).stderr)
