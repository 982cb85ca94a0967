#!/usr/bin/env python3
"""Uses the page of `match --format html` in Chromium, with offers whose text is markup.

It needs Chromium on the PATH or in $CHROMIUM, and Playwright: pip install playwright.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

HOTELS = Path(__file__).resolve().parent.parent / "ontologies/hotels.owl"
REQUEST = "SpaHotel and Quiet and BySea and price some integer[<= 140]"
MARKUP = "</script><img src=x onerror=alert(1)>"
TABLE = f"""id,description,{MARKUP}
{MARKUP},Hotel and Quiet and price value 155,' onmouseover='alert(2)
calm,SpaHotel and Quiet and BySea and price value 99,
broken,Hotel and {MARKUP},
"""


def make_page(program: str, path: Path, status: int, *offers: str) -> str:
    command = [program, "match", str(HOTELS), "--request", REQUEST, "--format", "html", *offers]
    done = subprocess.run(command, input=TABLE.encode(), capture_output=True, check=False)
    assert done.returncode == status, done.stderr.decode()
    path.write_bytes(done.stdout)
    return path.as_uri()


def use(page: Page) -> None:
    offers = page.locator(".offer")
    expect(offers.locator(".name")).to_have_text(["calm", MARKUP])
    expect(offers.locator(".kind")).to_have_text(["full", "partial"])

    dear = offers.nth(1)
    expect(dear.locator(".part").first).to_be_hidden()
    dear.locator("summary").press("Enter")
    expect(dear.locator(".part").first).to_be_visible()
    expect(dear.locator("dt .badge")).to_have_text(["missing", "met", "missing", "conflict"])
    expect(dear.locator(".part").last).to_contain_text("at best price some xsd:integer[<= 155]")
    expect(dear.locator(".advice dt").last).to_have_text(MARKUP)
    dear.locator(".advice dd").last.hover()
    expect(page.locator("#bad-rows")).to_contain_text("line 4, column 2")
    expect(page.locator("img, [onmouseover]")).to_have_count(0)

    page.get_by_label("Filter the offers").fill("CALM")
    expect(page.locator(".offer:visible .name")).to_have_text(["calm"])
    page.get_by_label("Filter the offers").fill("")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, "the page is wider than a phone"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="target/release/surnia", help="default: %(default)s")
    parser.add_argument("--picture", type=Path, metavar="PNG", help="also save a picture of the hotels' ranking")
    options = parser.parse_args()
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or parser.error("Chromium is not on the PATH")

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        errors: list[str] = []
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda message: errors.append(message.text))
        page.on("dialog", lambda dialog: errors.append(f"a script of the user's ran: {dialog.message}"))
        page.on("request", lambda request: errors.extend([] if request.is_navigation_request() else [request.url]))
        page.goto(make_page(options.program, Path(folder, "table.html"), 2, "--offers", "-"))
        use(page)
        if options.picture:
            page.set_viewport_size({"width": 900, "height": 600})
            page.goto(make_page(options.program, Path(folder, "hotels.html"), 0, "--instances-of", "Hotel"))
            page.get_by_text("Mar Alto Resort").click()
            page.screenshot(path=options.picture, full_page=True)
    print("\n".join(errors) or "the ranking page works")
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())
