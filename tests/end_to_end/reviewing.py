"""What the review tests and the review benchmark share: a client of the server, and a browser."""
from __future__ import annotations

import http.client
import json
import os
import shutil
import ssl
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By

from harness import PATIENCE

CHROMIUM_FLAGS = ['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
                  '--disable-background-networking', '--disable-component-update', '--no-proxy-server',
                  '--disable-dev-shm-usage', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']

# Waits inside the page, which costs far less than asking again and again.
AWAIT = '''
const [selector, text, present, done] = arguments;
const check = () => {
  const found = [...document.querySelectorAll(selector)].find((e) => e.textContent.includes(text));
  const ready = present ? found && (found.querySelector('img:not([loading])')?.complete ?? true) : !found;
  if (ready) done(found?.innerText ?? ''); else setTimeout(check, 20);
};
check();
'''


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


class Client:
    """Calls the server that a `formtally review` process has started, with its secret if it has one."""

    def __init__(self, server: subprocess.Popen[str], certificate: Path | None = None) -> None:
        assert server.stdout is not None
        self.server = server
        self.url = server.stdout.readline().strip()
        parts = urlsplit(self.url)
        assert parts.port, f'review printed no address: {server.communicate()}'
        self.host = parts.netloc
        self.secret = parse_qs(parts.query).get('key', [''])[0]
        self.tls = certificate and ssl.create_default_context(cafile=certificate)
        self.headers = {'Authorization': f'Bearer {self.secret}'}

    def call(self, path: str, body: object = None, **headers: str) -> Answer:
        """A GET, or with a body a POST. Underscores in the headers' names stand for hyphens."""
        sent = {**self.headers}
        if body is not None:
            sent['Content-Type'] = 'application/' + ('octet-stream' if isinstance(body, bytes) else 'json')
        sent.update({name.replace('_', '-'): value for name, value in headers.items()})
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        connection = (http.client.HTTPSConnection(self.host, context=self.tls, timeout=PATIENCE) if self.tls
                      else http.client.HTTPConnection(self.host, timeout=PATIENCE))
        try:
            connection.request('GET' if content is None else 'POST', path, content, sent)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def api(self, route: str, body: object = None) -> Any:
        answer = self.call(f'/api/{route}', body)
        assert answer.status == 200, f'{route} answered {answer.status}: {answer.body!r}'
        return answer.json


class Browser:
    """Headless Chromium with a laptop's screen. It can reach nothing but loopback."""

    def __init__(self) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which('chromium') or 'chromium'
        for flag in CHROMIUM_FLAGS + (['--no-sandbox'] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability('goog:loggingPrefs', {'browser': 'SEVERE'})
        self.driver = webdriver.Chrome(service=Service(shutil.which('chromedriver') or 'chromedriver'),
                                       options=options)
        self.driver.set_script_timeout(PATIENCE / 4)
        self.driver.execute_cdp_cmd('Emulation.setDeviceMetricsOverride',
                                    {'width': 1366, 'height': 768, 'deviceScaleFactor': 1, 'mobile': False})

    def press(self, *keys: str) -> None:
        """Types into whatever has the focus. A capital letter is typed with Shift."""
        ActionChains(self.driver).send_keys(*keys).perform()

    def mouse(self) -> Any:
        return ActionChains(self.driver, duration=0)

    def see(self, selector: str, text: str = '') -> str:
        """Waits for an element that holds the text, and for its picture. Gives all of its text."""
        return self._await(selector, text, True)

    def see_no(self, selector: str, text: str = '') -> None:
        self._await(selector, text, False)

    def _await(self, selector: str, text: str, present: bool) -> str:
        try:
            return str(self.driver.execute_async_script(AWAIT, selector, text, present))
        except Exception as error:
            shown = self.find('body').text
            raise AssertionError(f'gave up on {selector} with {text!r}; the page shows:\n{shown}') from error

    def find(self, selector: str) -> Any:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def click(self, label: str, nth: int = 1) -> None:
        self.driver.find_element(By.XPATH, f'(//button[contains(., "{label}")])[{nth}]').click()

    def script(self, text: str) -> Any:
        return self.driver.execute_script(text)

    def faults(self) -> list[str]:
        """Script errors and breaches of the content security policy since the last call."""
        return [entry['message'] for entry in self.driver.get_log('browser') if entry['source'] != 'network']
