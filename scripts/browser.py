"""Drives headless Chromium with its DevTools protocol. It does so through pipes, so Chromium listens on no port."""

import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

CHROMIUM = [
    "chromium",
    "--headless",
    "--no-sandbox",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


def wait_until(is_done: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 60
    while not is_done():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.05)


class Browser:
    """One tab, with the settings of an ordinary user. The profile and the downloads go into a folder."""

    def __init__(self, folder: Path) -> None:
        # Chromium reads commands from descriptor 3, and answers on descriptor 4.
        redirect = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
        command = [*redirect, *CHROMIUM, "--remote-debugging-pipe", f"--user-data-dir={folder}/profile"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.errors: list[str] = []
        self.calls = 0
        self.session: dict[str, str] = {}
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Runtime.enable")
        self.call("Log.enable")

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()

    def receive(self) -> Any:
        assert self.process.stdout
        message = bytearray()
        while (byte := self.process.stdout.read(1)) != b"\0":
            if not byte:
                raise EOFError("Chromium has ended")
            message += byte
        return json.loads(message)

    def call(self, method: str, **params: object) -> Any:
        """Returns a command's result. Exceptions and log entries of the page go into self.errors meanwhile."""
        assert self.process.stdin
        self.calls += 1
        command = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        self.process.stdin.flush()
        while (message := self.receive()).get("id") != self.calls:
            if message.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded"):
                self.errors.append(json.dumps(message["params"]))
        return message.get("result", {})

    def evaluate(self, expression: str) -> Any:
        """Returns the value of a JavaScript expression, or None if it fails, as it may while a page loads."""
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return answer.get("result", {}).get("value")

    def wait_for_page(self, page: Path) -> None:
        is_loaded = f"location.href === {json.dumps(page.as_uri())} && document.readyState === 'complete'"
        wait_until(lambda: self.evaluate(is_loaded), str(page))

    def open(self, page: Path) -> None:
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for_page(page)

    def press(self, *keys: str) -> None:
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=key if len(key) == 1 else "")
            self.call("Input.dispatchKeyEvent", type="keyUp", key=key)
