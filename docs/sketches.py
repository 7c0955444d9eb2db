"""Draw the sketches of details: SVG for the manual, PNG for the templates.

Run after a sketch changes: python docs/sketches.py. It needs Chromium.
"""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from weldlife_workbooks.templates.catalogue.sketches import PICTURES, SKETCHES

if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(device_scale_factor=1.5)
        for family, sketch in SKETCHES.items():
            drawn = Path(__file__).with_name("details") / f"{family}.svg"
            drawn.write_text(sketch, "utf-8", newline="\n")
            page.set_content(sketch)
            page.locator("svg").screenshot(path=PICTURES / f"{family}.png")
