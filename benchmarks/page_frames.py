"""What the HTML page of 10,000 tasks costs: to write, and for each frame while it is panned.

PYTHONPATH=tests python benchmarks/page_frames.py

Frames are timed by the CPU time of Chromium's main thread, which also fills the canvas here.
"""

import tempfile
import time
from pathlib import Path

from cadenza.charts.page import page
from support.browser import start_browser
from support.models.plans import shop

FRAMES = 100
PAN = """
const [frames, done] = arguments;
let count = 0;
(function step() {
  const deltaX = count % 2 ? 5 : -5;
  document.getElementById("chart").dispatchEvent(new WheelEvent("wheel", { deltaX }));
  requestAnimationFrame(++count < frames ? step : done);
})();
"""


def busy_seconds(browser):
    metrics = browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
    return next(each["value"] for each in metrics if each["name"] == "TaskDuration")


def main():
    result = shop(2000, 10)
    with tempfile.TemporaryDirectory() as folder, start_browser() as browser:
        path, began = Path(folder, "plan.html"), time.process_time()
        path.write_text(page(result._data), encoding="utf-8")
        print(f"writing: {time.process_time() - began:.1f} s, {path.stat().st_size / 1e6:.1f} MB")
        browser.get(path.as_uri())
        browser.execute_cdp_cmd("Performance.enable", {"timeDomain": "threadTicks"})
        for view, zooms in ("the whole plan", 0), ("one week", 4):
            for _ in range(zooms):
                browser.find_element("id", "zoom-in").click()
            before = busy_seconds(browser)
            browser.execute_async_script(PAN, FRAMES)
            print(f"{view}: {1000 * (busy_seconds(browser) - before) / FRAMES:.0f} ms a frame")


if __name__ == "__main__":
    main()
