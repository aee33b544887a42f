"""Draw docs/explorer.png from a built edition: python tools/draw_explorer.py results/world2024"""

import io
import sys
from pathlib import Path

from PIL import Image

from browser import Browser, chromium
from edupop.foundations.folders import PROJECT

VIEW = "area=IND&year=2050"
WIDTH = 1100


def main(folder: str) -> None:
    with chromium() as driver:
        browser = Browser(driver)
        browser.command("Emulation.setScrollbarsHidden", {"hidden": True})
        browser.open(Path(folder) / "report/index.html", VIEW, WIDTH, 1000)
        bottom = browser.run("return byId('pyramid').getBoundingClientRect().bottom")
        screen = Image.open(io.BytesIO(driver.get_screenshot_as_png())).convert("RGB")
    picture = screen.crop((0, 0, WIDTH, round(bottom) + 10)).quantize(256)
    picture.save(PROJECT / "docs/explorer.png", optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
