#!/usr/bin/env python3
"""Uses the page of `classify --format html` in Chromium, on a generated ontology of 50,000 classes.

It needs Chromium on the PATH or in $CHROMIUM, and Playwright: pip install playwright.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

CLASSES = 50_000
MARKUP = "</script><img src=x onerror=alert(1)>"


def ontology() -> str:
    """A wide branch, a deep one and a bushy one, with one inferred parent and one unsatisfiable class."""
    axioms = [f"SubClassOf(:wide{n} :Wide)" for n in range(5000)]
    axioms += [f"SubClassOf(:deep{n + 1} :deep{n})" for n in range(500)]
    axioms += [f"SubClassOf(:bush{n} :bush{(n - 1) // 6})" for n in range(1, CLASSES - len(axioms))]
    axioms += [
        "EquivalentClasses(:Parent ObjectSomeValuesFrom(:child owl:Thing))",
        "SubClassOf(:Mother ObjectSomeValuesFrom(:child :Wide))",
        "SubClassOf(:Unicorn owl:Nothing)",
        f'AnnotationAssertion(rdfs:label :Mother "{MARKUP}")',
    ]
    return "Prefix(:=<urn:test#>)\nOntology(\n" + "\n".join(axioms) + "\n)\n"


def use(page: Page) -> None:
    search, found, chosen = page.locator("#search"), page.locator("#results li"), page.locator(".chosen")
    assert page.locator("#trees li").count() < 20, "closed branches are drawn"

    page.get_by_label("Children of Wide").click()
    page.get_by_text("Show more (4,800 left)").click()
    expect(page.get_by_text("Show more (4,600 left)")).to_be_visible()

    for name in ["wide999", "deep500", "bush44000"]:
        search.fill(name.upper())
        found.first.get_by_role("button").click()
        expect(chosen).to_have_text(name)
        expect(chosen).to_be_in_viewport()
        expect(page.locator("#details code")).to_have_text(f"urn:test#{name}")

    search.fill("")
    page.get_by_label("Only newly inferred").check()
    expect(found).to_have_text([f"{MARKUP}under Parentinferred", "Unicornunsatisfiable"])
    found.first.get_by_role("button").click()
    expect(chosen).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="target/release/surnia", help="default: %(default)s")
    program = parser.parse_args().program
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or parser.error("Chromium is not on the PATH")

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        html = Path(folder, "hierarchy.html")
        command = [program, "classify", "-", "--format", "html", "--quiet"]
        html.write_bytes(subprocess.run(command, input=ontology().encode(), stdout=subprocess.PIPE, check=True).stdout)
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        errors: list[str] = []
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda message: errors.append(message.text))
        started = time.monotonic()
        page.goto(html.as_uri())
        print(f"{html.stat().st_size / 1e6:.1f} MB opened in {time.monotonic() - started:.1f} s")
        use(page)
    print("\n".join(errors) or "the hierarchy page works")
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())
