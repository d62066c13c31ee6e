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

# Runs in a page that frames all others, once they have loaded.
PROBE = """
onload = () => {
  const found = {faults: [], pages: frames.length, sorted: 0};
  for (let i = 0; i < frames.length; i++) {
    const page = frames[i], fault = what => found.faults.push(page.location + ": " + what);
    if (!page.document.querySelector("h1")) fault("it has no heading");
    if (page.document.documentElement.scrollWidth > page.innerWidth) fault("it is too wide");
    for (const request of page.performance.getEntriesByType("resource"))
      fault("it asked for " + request.name);
    for (const th of page.document.querySelectorAll(".sortable th")) {
      for (const sign of [1, -1]) {
        th.querySelector("button").click();
        const rows = [...th.closest("table").tBodies[0].rows];
        const texts = rows.map(row => row.cells[th.cellIndex].textContent);
        const numbers = texts.map(t => parseFloat(t.replace("\\u2212", "-"))).filter(isFinite);
        const wrong = th.classList.contains("number")
          ? numbers.some((x, k) => k && sign * (x - numbers[k - 1]) < 0)
          : texts.some((t, k) => k && sign * t.localeCompare(texts[k - 1]) < 0);
        if (wrong) fault("it does not sort by " + th.textContent);
        if (new Set(texts).size > 1) found.sorted++;
      }
    }
  }
  document.querySelector("output").textContent = JSON.stringify(found);
};
"""


class Links(HTMLParser):
    """Collects what a page refers to, other than the images that it holds."""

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
    faults, reached, waiting = [], {index}, [index]
    while waiting:
        page = waiting.pop()
        for target in Links(page).targets:
            path = (page.parent / target).resolve()
            if path not in pages:
                faults.append(f"{page}: {target} is no page of the report")
            elif path not in reached:
                reached.add(path)
                waiting.append(path)
    return faults + [f"{page}: no link leads here" for page in pages if page not in reached]


def check_in_browser(pages: list[Path]) -> list[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        frames = "".join(f'<iframe width="1200" src="{p.as_uri()}"></iframe>' for p in pages)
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
    faults = [line for line in run.stderr.splitlines() if ":CONSOLE" in line]
    output = re.search(r"<output>(.+?)</output>", run.stdout, re.DOTALL)
    if not output:
        return [*faults, "the probe did not finish"]
    found = json.loads(unescape(output[1]))
    print(f"{found['pages']} pages loaded, {found['sorted']} sorts checked")
    if not found["sorted"]:
        faults.append("no table had rows to sort")
    return [*faults, *found["faults"]]


def main() -> None:
    report = Path(sys.argv[1]).resolve()
    pages = sorted(report.rglob("*.html"))
    if faults := check_links(report / "index.html", pages) + check_in_browser(pages):
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
