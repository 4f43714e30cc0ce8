"""Draws the web app's pictures in docs/images from the generated demo company. It needs Chromium."""

import io
import shutil
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT))

from tests.support.company import Company  # noqa: E402
from tests.support.web import secret_for, served  # noqa: E402

_PHONE, _DESK, _GAP = 375, 1200, 16


def _shots(browser: Browser, company: Company, *visits: tuple[str, str, int]) -> list[Image.Image]:
    """Each visit is a user, a page and the height of the window."""
    shots = []
    with served(company) as server:
        for user, path, height in visits:
            page = browser.new_page(
                viewport={"width": _PHONE if user == "site" else _DESK, "height": height}, locale="en-GB"
            )
            session = secret_for(company, user, "session")
            page.context.add_cookies([{"name": "planner", "value": session, "url": server.url}])
            page.goto(server.url + path)
            page.locator("h1").filter(has_not_text="One moment").wait_for()
            page.wait_for_load_state("networkidle")
            shots.append(Image.open(io.BytesIO(page.screenshot())))
    return shots


def _save(name: str, *parts: Image.Image) -> None:
    size = sum(part.width + _GAP for part in parts) - _GAP, max(part.height for part in parts)
    picture, left = Image.new("RGB", size, "white"), 0
    for part in parts:
        picture.paste(part, (left, 0))
        left += part.width + _GAP
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        demo, new = (Company(Path(folder) / name, Path(folder)).on(date(2027, 3, 3)) for name in ("demo.db", "new.db"))
        demo("demo")
        for line in (
            "init",
            "add-user admin --role admin",
            "settings company_name='Demo Construction' placing=confirmed",
        ):
            new(line)
        paper = demo.rows("deliveries --unsent", "delivery")[-1]
        ask, requests, arriving, morning, purchase_order, costs = _shots(
            browser,
            demo,
            *(("site", path, 860) for path in ("/ask", "/requests", "/arriving")),
            ("buyer", "/morning", 860),
            ("buyer", f"/delivery?delivery={paper}", 620),
            ("controller", "/reports", 760),
        )
        _save("web", ask, morning)
        _save("site", ask, requests, arriving)
        _save("morning", morning)
        _save("purchase-order", purchase_order)
        _save("costs", costs)
        _save("setup", *_shots(browser, new, ("admin", "/setup", 720)))


if __name__ == "__main__":
    main()
