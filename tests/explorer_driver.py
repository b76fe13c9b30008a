"""Starting ``rpcd explore`` and working its controls, for the tests and the benchmark."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served(folder):
    """Yields the process and its address, and ends it as Ctrl-C would."""
    command = [sys.executable, "-m", "proofs_check", "explore", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.errors = process.communicate(timeout=30)[1]
            finally:
                process.kill()


def open_page(browser, address):
    """A page that may reach nothing but the explorer. ``refused`` lists what else it asked for."""
    page = browser.new_page(viewport={"width": 1150, "height": 1000})
    page.set_default_timeout(90_000)
    page.refused = []

    def refuse(route):
        page.refused.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith(address), refuse)
    page.goto(address)
    page.get_by_text("g(10)", exact=True).wait_for()
    return page


def choose(page, view):
    page.get_by_role("tab", name=view).click()


def enter(page, shown_now, text):
    box = page.locator("marimo-text").filter(has_text=shown_now).locator("input")
    box.fill(text)
    box.press("Enter")
