"""A live tab of Chromium, for what one look at a page cannot show: its history, keys and size."""

import json
import os
import subprocess

from tests.survey.helpers import wait_for


class Tab:
    """It speaks the DevTools protocol through pipes, which Chromium expects as files 3 and 4."""

    def __init__(self, command):
        shell = ["sh", "-c", 'exec "$@" --remote-debugging-pipe 3<&0 4>&1 >/dev/null 2>&1', "sh"]
        self._process = subprocess.Popen(
            [*shell, *command, "about:blank"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._unread, self._number, self._session = b"", 0, {}
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", **target, flatten=True)

    def send(self, method, **params):
        self._number += 1
        message = {"id": self._number, "method": method, "params": params, **self._session}
        os.write(self._process.stdin.fileno(), json.dumps(message).encode() + b"\0")
        while (reply := self._next_message()).get("id") != self._number:
            pass
        return reply.get("result", {})

    def _next_message(self):
        while b"\0" not in self._unread:
            more = self._process.stdout.read1()
            assert more, "Chromium has gone"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)

    def run(self, script):
        """The script's value, or None between two pages."""
        reply = self.send("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in reply, reply
        return reply.get("result", {}).get("value")

    def open(self, file, html):
        file.write_text(html, encoding="utf-8")
        self.send("Page.navigate", url=file.as_uri())
        self.wait_for_page(file)

    def wait_for_page(self, file):
        loaded = "document.readyState === 'complete' && location.href"
        wait_for(lambda: self.run(loaded) == file.as_uri())
        # Whatever the page put off until just after loading runs before this does.
        self.send("Runtime.evaluate", expression="new Promise(setTimeout)", awaitPromise=True)

    def press_enter_on(self, query):
        self.run(f"document.querySelector({query!r}).focus()")
        self.send("Input.dispatchKeyEvent", type="keyDown", key="Enter", text="\r")

    def close(self):
        self._process.communicate(timeout=60)  # It quits when its pipe is closed.
