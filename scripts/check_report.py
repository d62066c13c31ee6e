"""Checks a report in headless Chromium: python check_report.py OUT/report

Every link and image must resolve inside the report. Every page must load without
a console message or a request, and its tables must sort. The pages are opened as
files, and Chromium listens on no port.
"""

import json
import re
import subprocess
import sys
import tempfile
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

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
    reportError(page, "it asked for " + request.name);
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
    """Collects a page's links and image sources, except for embedded images."""

    def __init__(self, page: Path) -> None:
        super().__init__()
        self.targets: list[str] = []
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name in ("href", "src") and value and not value.startswith("data:image/png"):
                self.targets.append(value)


def check_links(index: Path, pages: list[Path]) -> list[str]:
    """Follows links from the index, which must lead to every page and nowhere else."""
    errors = []
    reached = {index}
    waiting = [index]
    while waiting:
        page = waiting.pop()
        for target in Links(page).targets:
            path = (page.parent / target).resolve()
            if path not in pages:
                errors.append(f"{page}: {target} is no page of the report")
            elif path not in reached:
                reached.add(path)
                waiting.append(path)
    return errors + [f"{page}: no link leads here" for page in pages if page not in reached]


def check_in_browser(pages: list[Path]) -> list[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        frames = "".join(f'<iframe width="1200" src="{page.as_uri()}"></iframe>' for page in pages)
        probe = Path(work, "probe.html")
        probe.write_text(f"<!DOCTYPE html><output></output><script>{PROBE}</script>{frames}")
        command = [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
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


def main() -> None:
    report = Path(sys.argv[1]).resolve()
    pages = sorted(report.rglob("*.html"))
    errors = check_links(report / "index.html", pages) + check_in_browser(pages)
    if errors:
        sys.exit("\n".join(errors))


if __name__ == "__main__":
    main()
