"""Checks a report in headless Chromium: python check_report.py OUT/report

Every link and image must resolve inside the report. Every page must load without
a console message or a request, and its tables must sort. A review by keyboard must
play a clip and download the decisions, so the report needs a clip and two passes.
The pages are opened as files, and Chromium listens on no port.
"""

import csv
import json
import re
import subprocess
import sys
import tempfile
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

from browser import CHROMIUM, Browser, wait_until

# This script runs in a page that has every page of the report in a frame, once they have all loaded.
PROBE = """
const result = {errors: [], pages: 0, sorted: 0};

function reportError(page, message) {
  result.errors.push(page.location + ": " + message);
}

// direction is 1 for ascending order and -1 for descending order.
function isSorted(texts, isNumeric, direction) {
  if (isNumeric) {
    const numbers = texts.map(text => parseFloat(text.replace("\\u2212", "-"))).filter(isFinite);
    return numbers.every((number, i) => i === 0 || direction * (number - numbers[i - 1]) >= 0);
  }
  return texts.every((text, i) => i === 0 || direction * text.localeCompare(texts[i - 1]) >= 0);
}

function checkSorting(page, heading) {
  for (const direction of [1, -1]) {
    heading.querySelector("button").click();
    const rows = [...heading.closest("table").tBodies[0].rows];
    const texts = rows.map(row => row.cells[heading.cellIndex].textContent);
    if (!isSorted(texts, heading.classList.contains("number"), direction)) {
      reportError(page, "it does not sort by " + heading.textContent);
    }
    if (new Set(texts).size > 1) {
      result.sorted++;
    }
  }
}

function checkPage(page) {
  if (!page.document.querySelector("h1")) {
    reportError(page, "it has no heading");
  }
  if (page.document.documentElement.scrollWidth > page.innerWidth) {
    reportError(page, "it is too wide");
  }
  for (const request of page.performance.getEntriesByType("resource")) {
    if (!request.name.startsWith("file:")) {
      reportError(page, "it asked for " + request.name);
    }
  }
  for (const heading of page.document.querySelectorAll(".sortable th")) {
    checkSorting(page, heading);
  }
}

onload = () => {
  result.pages = frames.length;
  for (let i = 0; i < frames.length; i++) {
    checkPage(frames[i]);
  }
  document.querySelector("output").textContent = JSON.stringify(result);
};
"""


class Links(HTMLParser):
    """Collects a page's links and sources, except for embedded images."""

    def __init__(self, page: Path) -> None:
        super().__init__()
        self.targets: list[str] = []
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name in ("href", "src") and value and not value.startswith("data:image/png"):
                self.targets.append(value)


def check_links(index: Path, files: list[Path]) -> list[str]:
    """Follows links from the index, which must lead to every page, script and clip, and nowhere else."""
    errors = []
    reached = {index}
    waiting = [index]
    while waiting:
        page = waiting.pop()
        for target in Links(page).targets:
            path = (page.parent / target).resolve()
            if path not in files:
                errors.append(f"{page}: {target} is no file of the report")
            elif path not in reached:
                reached.add(path)
                if path.suffix == ".html":
                    waiting.append(path)
    return errors + [f"{file}: no link leads here" for file in files if file not in reached]


def check_in_browser(pages: list[Path]) -> list[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        frames = "".join(f'<iframe width="1200" src="{page.as_uri()}"></iframe>' for page in pages)
        probe = Path(work, "probe.html")
        probe.write_text(f"<!DOCTYPE html><output></output><script>{PROBE}</script>{frames}")
        command = [
            *CHROMIUM,
            "--allow-file-access-from-files",
            "--enable-logging=stderr",
            f"--user-data-dir={work}/profile",
            "--dump-dom",
            probe.as_uri(),
        ]
        run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    errors = [line for line in run.stderr.splitlines() if ":CONSOLE" in line]
    output = re.search(r"<output>(.+?)</output>", run.stdout, re.DOTALL)
    if not output:
        return [*errors, "the probe did not finish"]
    result = json.loads(unescape(output[1]))
    print(f"{result['pages']} pages loaded, {result['sorted']} sorts checked")
    if not result["sorted"]:
        errors.append("no table had rows to sort")
    return [*errors, *result["errors"]]


def check_steps(browser: Browser, report: Path) -> None:
    """Steps through the doubtful passes, and one back. It times out unless each key leads to the right page."""
    listing = report / "review.html"
    doubtful = [report / link for link in dict.fromkeys(Links(listing).targets) if link.startswith("passes/")]
    browser.open(listing)
    for page in doubtful:
        browser.press("j")
        browser.wait_for_page(page)
    if len(doubtful) > 1:
        browser.press("k")
        browser.wait_for_page(doubtful[-2])
    print(f"{len(doubtful)} doubtful passes stepped through")


def check_clip(browser: Browser, page: Path) -> list[str]:
    browser.open(page)
    browser.press("p")
    wait_until(lambda: browser.evaluate("document.querySelector('audio').currentTime > 0"), "the clip to play")
    seconds = browser.evaluate("document.querySelector('audio').duration")
    return [] if seconds == 10 else [f"{page}: its clip lasts {seconds} s"]


def download(browser: Browser, folder: Path) -> dict[str, list[str]]:
    """Downloads the decisions, and returns the other cells of each row by its first."""
    file = folder / "decisions.csv"
    file.unlink(missing_ok=True)
    browser.press("d")
    wait_until(lambda: file.exists() and file.stat().st_size, "the download")
    with file.open(encoding="utf-8-sig", newline="") as lines:
        return {row[0]: row[1:] for row in csv.reader(lines)}


def check_decisions(browser: Browser, folder: Path, pages: list[Path]) -> list[str]:
    """Decides on two passes and takes one decision back. The downloads must keep the stored decisions too."""
    ids = []
    # The note holds the page's keys, markup and formulas.
    for page, keys in zip(pages, ["a", """rn=Sø, "jar" <img src=x>;-1"""], strict=True):
        browser.open(page)
        browser.press("u", *keys, "Enter")
        ids.append(browser.evaluate("document.querySelector('#review').dataset.pass"))
    stored = browser.evaluate("storedDecisions.map(row => row.TransitID)")
    decided = download(browser, folder)
    browser.open(pages[0])
    browser.press("u")
    undone = download(browser, folder)

    checks = {
        "the header": decided.get("transit_id") == ["decision", "note"],
        "the accepted pass": decided.get(ids[0]) == ["accept", ""],
        "the rejected pass": decided.get(ids[1]) == ["reject", """'=Sø, "jar" <img src=x>;'-1"""],
        "the stored decisions": set(decided) == {"transit_id", *ids, *stored},
        "the decision taken back": set(undone) == set(decided) - {ids[0]},
    }
    return [f"the download is wrong about {what}: {decided}" for what, holds in checks.items() if not holds]


def check_review(report: Path) -> list[str]:
    passes = sorted(report.glob("passes/*.html"))
    clips = sorted(report.glob("clips/*.wav"))
    if len(passes) < 2 or not clips:
        return ["the review cannot be checked without two passes and a clip"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        browser = Browser(Path(work))
        try:
            check_steps(browser, report)
            errors = check_clip(browser, report / "passes" / f"{clips[0].stem}.html")
            errors += check_decisions(browser, Path(work), passes[:2])
        finally:
            browser.close()
    return errors + browser.errors


def main() -> None:
    report = Path(sys.argv[1]).resolve()
    pages = sorted(report.rglob("*.html"))
    files = [file for file in sorted(report.rglob("*")) if file.is_file()]
    errors = check_links(report / "index.html", files) + check_in_browser(pages) + check_review(report)
    if errors:
        sys.exit("\n".join(errors))


if __name__ == "__main__":
    main()
