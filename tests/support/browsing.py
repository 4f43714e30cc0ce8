"""Someone at a real browser, whose taps are counted. axe looks at every page on the way."""

import re
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe

from tests.support.web import PASSWORD

_looked_at = set()  # each kind of page once for each width, since axe is slow


class Browsing:
    def __init__(self, page):
        self.page, self.taps = page, 0

    def look(self):
        self.page.locator("h1").filter(has_not_text="One moment").wait_for()
        self.page.wait_for_load_state()
        main = self.page.inner_text("main")
        assert not re.search(r"\(s\)|Owed|Setups|Unprocessable|(?<![Ll]ike )(?<![,.])\b\d{4}-\d\d-\d\d\b", main), main
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), self.page.url
        kind = (
            self.page.url.split("/", 3)[3].partition("?")[0],
            "Is that right" in main,
            self.page.viewport_size["width"],
        )
        if kind not in _looked_at:
            _looked_at.add(kind)
            faults = Axe().run(self.page).response["violations"]
            assert [(fault["id"], fault["nodes"][0]["html"]) for fault in faults] == [], self.page.url

    def find(self, name):
        return self.page.locator("a, button, summary, label").filter(has_text=name).filter(visible=True).first

    def tap(self, *names):
        for name in names:
            self.taps += 1
            self.find(name).click()
            self.page.wait_for_load_state()
            self.look()

    def go(self, section):
        self.taps += 1
        self.page.locator("nav a").filter(has_text=re.compile(f"^{section}")).click()
        self.page.wait_for_load_state()
        self.look()

    def type(self, **values):
        """Getting to a field is a tap, and choosing from a list another."""
        for name, value in values.items():
            field = self.page.locator(f"[name='{name}']").filter(visible=True).last
            is_list = field.evaluate("one => one.tagName") == "SELECT"
            self.taps += 1 + is_list
            field.select_option(value) if is_list else field.fill(value)

    def upload(self, file):
        self.page.set_input_files("[type=file]", file)

    def download(self, name):
        with self.page.expect_download() as download:
            self.find(name).click()
        return download.value.path().read_bytes()

    @contextmanager
    def within(self, most_taps):
        self.taps = 0
        yield
        assert self.taps <= most_taps

    def sees(self, *phrases):
        text = " ".join(self.page.inner_text("main").split())
        assert [phrase for phrase in phrases if phrase not in text] == [], text


@contextmanager
def browsing(browser, link, width=1280, **options):
    """Follows the link, and sets the password."""
    with browser.new_context(viewport={"width": width, "height": 740}, **options) as context:
        user, trouble, origin = Browsing(context.new_page()), [], link.partition("/set-password")[0]
        user.page.set_default_timeout(20_000)
        user.page.on("pageerror", trouble.append)
        user.page.on("console", lambda message: "status of 4" in message.text or trouble.append(message.text))
        user.page.on(
            "request", lambda request: request.url.startswith((origin, "data:")) or trouble.append(request.url)
        )
        user.page.goto(link)
        user.look()
        user.type(password=PASSWORD)
        user.tap("Save and log in")
        yield user
        assert trouble == []
