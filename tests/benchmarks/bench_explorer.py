"""From a key press on a slider to the new chart: ``python -m tests.benchmarks.bench_explorer``."""

import shutil
import tempfile
import time
from statistics import median

from playwright.sync_api import sync_playwright

from tests.explorer_driver import choose, enter, open_page, served

_WATCH = """() => {
    const shown = () => [...document.querySelectorAll('svg[role=img], td')];
    const marks = () => shown().map(element => element.outerHTML).join();
    const before = marks();
    let start;
    const begin = () => { start = performance.now(); };
    document.addEventListener('keydown', begin, {once: true, capture: true});
    window.answered = new Promise((done, fail) => {
        setTimeout(() => fail(new Error('the chart did not change')), 10000);
        const changed = () => marks() && marks() !== before;
        const look = () => changed() ? done(performance.now() - start) : setTimeout(look, 2);
        look();
    });
}"""


def milliseconds(page, slider):
    page.evaluate(_WATCH)
    page.get_by_role("slider").nth(slider).press("ArrowRight")
    elapsed = page.evaluate("window.answered")
    time.sleep(0.5)
    return elapsed


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        served(folder) as (_, address),
        sync_playwright() as p,
    ):
        browser = p.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        page = open_page(browser, address)
        for view, names in (("Limit of g", "n"), ("Rates", "nt"), ("Expression", "nt")):
            choose(page, view)
            if view == "Expression":
                enter(page, view, "s")  # it moves with both sliders
            time.sleep(8)
            for slider, name in enumerate(names):
                times = [milliseconds(page, slider) for _ in range(7)]
                print(f"{view}, {name}: median {median(times):.0f} ms, worst {max(times):.0f} ms")


if __name__ == "__main__":
    main()
