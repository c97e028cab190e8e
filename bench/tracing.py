"""How much tracing adds to an SVG, and how soon Chromium answers a pointer: tracing.py FILE..."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "e2e"))
from browser import Browser
from harness import dot

POINTS = 12


def svg_of(path: Path, *flags: str) -> str:
    return dot(path.read_bytes(), "-Karrowplace", "-Tsvg", *flags).stdout


def answer_times(svg: str) -> list[float]:
    """From moving the pointer onto a node to the frame after the one that shows it, in seconds."""
    browser, times = Browser(), []
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "graph.svg")
        page.write_text(svg, errors="surrogateescape")
        browser.open(page)
        count = browser.value("document.querySelectorAll('.node').length")
        for index in range(0, count, 1 + count // POINTS):
            node = f"document.querySelectorAll('.node')[{index}]"
            browser.value(f"{node}.scrollIntoView({{block: 'center', inline: 'center'}})")
            browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=-5, y=-5)
            browser.settle()
            x, y = browser.value(f"(b => [b.x + b.width / 2, b.y + b.height / 2])({node}.getBoundingClientRect())")
            start = time.perf_counter()
            browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
            browser.value("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
            times.append(time.perf_counter() - start)
            assert browser.value("[...document.querySelectorAll('.node')].some(g => getComputedStyle(g).opacity < 1)")
    browser.close()
    return times


def main(paths: list[Path]) -> None:
    traced = [svg_of(path, "-Garrowplace_trace=true") for path in paths]
    ratios = [len(svg) / len(svg_of(path)) for svg, path in zip(traced, paths)]
    print(f"size: median {statistics.median(ratios):.2f}x, most {max(ratios):.2f}x ({paths[ratios.index(max(ratios))].name})")
    times = answer_times(max(traced, key=len))
    print(f"answer on the largest: median {1000 * statistics.median(times):.0f} ms, most {1000 * max(times):.0f} ms")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
