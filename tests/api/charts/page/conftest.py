import json

import pytest

from cadenza.charts.page import page
from support.browser import start_browser


class Reader:
    """Someone in front of the page. Each action waits for the next picture."""

    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder

    def open(self, result):
        return self.open_html(page(result._data))

    def open_html(self, html):
        path = self.folder / f"{len(list(self.folder.iterdir()))}.html"
        path.write_text(html, encoding="utf-8")
        self.browser.get(path.as_uri())
        return self.wait()

    def wait(self):
        self.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        return self

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).text

    def click(self, selector):
        self.find(selector).click()
        self.wait()

    def choose(self, name, value):
        self.click(f"[name={name}][value={value}] + span")

    def type(self, selector, *keys):
        self.find(selector).send_keys(*keys)
        self.wait()

    def at(self, across, up):
        """Actions from a point of the chart: a share of its width, and pixels above its bottom."""
        from selenium.webdriver import ActionChains

        chart = self.find("#chart")
        x, y = (across - 0.5) * chart.size["width"], chart.size["height"] / 2 - up
        return ActionChains(self.browser, duration=0).move_to_element_with_offset(chart, x, y)

    def do(self, actions):
        actions.perform()
        self.wait()

    def tip(self):
        """The heading of the details, and their lines by label."""
        script = "return [...document.getElementById('tip').children].map((e) => e.textContent)"
        heading, *cells = self.browser.execute_script(script) or [None]
        return heading, dict(zip(cells[::2], cells[1::2], strict=True))

    def window(self):
        return self.text("#window").removeprefix("Showing ")

    def picture(self):
        return self.browser.execute_script("return document.getElementById('chart').toDataURL()")

    def requests(self):
        events = (json.loads(each["message"]) for each in self.browser.get_log("performance"))
        sent = (
            e["message"] for e in events if e["message"]["method"] == "Network.requestWillBeSent"
        )
        return [each["params"]["request"]["url"] for each in sent]


@pytest.fixture(scope="module")
def browser():
    with start_browser() as browser:
        # The page must show the shop's hours, and not its reader's.
        browser.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": "Asia/Tokyo"})
        browser.get("about:blank")
        yield browser


@pytest.fixture
def reader(browser, tmp_path):
    """Every test also holds that the console stays empty, and that only its file is asked for."""
    reader = Reader(browser, tmp_path)
    reader.requests()
    yield reader
    assert browser.get_log("browser") == []
    asked = {url for url in reader.requests() if not url.startswith(("data:", "about:"))}
    assert asked == {path.as_uri() for path in tmp_path.iterdir()}
