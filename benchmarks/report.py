"""How large jfk-24's report is, and how soon a browser that has never seen it shows it."""

import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import BrowserType, sync_playwright

from .measuring import command, table

_OPENS = 5
_FLAGS = (
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
)
# A browser is busy for a moment after it starts, which is not the page's doing.
_SETTLING_MS = 2000
# The element that each stage adds. The plane is drawn before the timeline, and convergence only when scrolled to.
_STAGES = {
    "usable: delay against span, and a schedule": "#timeline .main-svg",
    "all drawn, with the 3-D view": "body[data-state=ready] #space canvas",
}
# Notes the page's own clock in the first frame that has each element.
_WATCHER = """
window.seen = {};
(function watch() {
  for (const selector of %r) if (document.querySelector(selector)) seen[selector] ??= performance.now() / 1000;
  requestAnimationFrame(watch);
})();
"""


def report() -> str:
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        return "Not run: it needs chromium on the PATH."
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        command("compare", "jfk-24", "--out", folder)
        path = Path(folder, "report.html")
        megabytes = path.stat().st_size / 1e6
        opens = [_cold_open(driver.chromium, chromium, path) for _ in range(_OPENS)]
    rows = [
        (stage, f"{statistics.median(seconds):.1f}", f"{min(seconds):.1f} to {max(seconds):.1f}")
        for stage, *seconds in zip(("text shown", *_STAGES), *opens, strict=True)
    ]
    times = table(["stage", f"seconds, median of {_OPENS} cold opens", "range"], rows)
    return f"jfk-24's `report.html` has {megabytes:.1f} MB.\n\n{times}"


def _cold_open(launcher: BrowserType, executable: str, path: Path) -> list[float]:
    """The seconds from navigation to the first text and to each stage, in a new browser with empty caches."""
    selectors = list(_STAGES.values())
    with launcher.launch(executable_path=executable, args=_FLAGS) as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
        page.wait_for_timeout(_SETTLING_MS)
        page.add_init_script(_WATCHER % selectors)
        page.goto(path.as_uri())
        page.wait_for_function("(last) => last in seen", arg=selectors[-1])
        seen = page.evaluate("seen")
        text = page.evaluate("performance.getEntriesByName('first-contentful-paint')[0].startTime / 1000")
    return [text, *(seen[selector] for selector in selectors)]
