"""--compare, and its page in a real browser."""

import json
import os
import pty
import re
import signal
import subprocess
import unittest

from browser import Browser
from harness import COMMAND, DOT, Case, example, fan, placed, report, run, stock
from programs import needs_program

CLEAR = "digraph clear { a -> b }"
# Two arrowheads that may not move, beside a fan that is tidied.
STUCK = fan(graph='x [width=0.05 height=0.05]; { u v w } -> x [arrowplace_slide=false arrowsize=3]')
# The nodes touch, so neato gives up on curves and draws the edge through one.
BLOCKED = """digraph { layout=neato; splines=true; node [shape=box pin=true]
  from [pos="0,0"]; to [pos="4,0"]; wall [pos="2,0"]; roof [pos="2,0.5"]; from -> to }"""
# Two pinned nodes overlap, which nothing may mend.
PILED = 'graph { layout=neato; node [pin=true]; a [pos="0,0"]; b [pos="0.2,0"] }'
# The same, off the middle of a drawing that is far larger than its pane.
GRID = PILED.replace("}", 'low [pos="-10,-10"]; high [pos="20,20"] }')
# Old versions of dot lose this graph's last edge.
LOST = 'digraph { node [shape=record]; { rank=same; a [label="{a|1}"]; b [label="{b|2}"] } top -> a; a -> b [label=x] }'


def records(page, kind):
    return [json.loads(text) for text in re.findall(f'<script type="application/json" class="{kind}">(.*?)</script>', page)]


class Comparing(Case):
    def compare(self, files, *flags, status=0):
        """Returns the page's path. A file with no text is named, but does not exist."""
        folder = self.folder()
        for name, text in files.items():
            if text is not None:
                (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        self.done = run([COMMAND, "--compare", "-o", "review.html", *flags, *files], cwd=folder)
        self.assertEqual((self.done.returncode, self.done.stdout), (status, ""), self.done.stderr)
        return folder / "review.html"


class Records(Comparing):
    def test_the_pictures_are_stocks_and_ours_under_the_usual_flags(self):
        flags = ["-Gbgcolor=ivory", "-Ncolor=red", "-Epenwidth=2"]
        source = fan(count=16)
        for engine in ("dot", "neato"):
            page = self.compare({"fan.gv": source}, f"-K{engine}", "-Tpng", "-O", *flags).read_text()
            (pictures,) = records(page, "pictures")
            self.assertEqual(pictures["stock"]["svg"], stock(source, f"-K{engine}", "-Tsvg", *flags))
            self.assertEqual(pictures["ours"]["svg"], placed(source, f"-Garrowplace_base={engine}", "-Tsvg", *flags))
            self.assertEqual(self.done.stderr, "")

    def test_stock_is_the_base_that_the_graph_names(self):
        (pictures,) = records(self.compare({"map.gv": example("map.gv")}).read_text(), "pictures")
        self.assertEqual(pictures["stock"]["svg"], stock(example("map.gv"), "-Knop2", "-Tsvg"))

    def test_the_counts_are_the_reports(self):
        source = example("services.gv")
        (record,) = records(self.compare({"a.gv": source}).read_text(), "changed")
        for side, when in (("stock", "before"), ("ours", "after")):
            counts = report(source)[when]
            wanted = [sum(count for key, count in counts.items() if key.startswith(kind)) for kind in ("arrow", "label")]
            self.assertEqual(record[side]["counts"][:3], [*wanted, report(source)["misread"][when]])

    def test_bad_files_are_listed_and_the_rest_go_on(self):
        page = self.compare({"gone.gv": None, "half.gv": fan() + "digraph { a -> }", "empty.gv": "",
                             "engine.gv": "graph { layout=nonsense }", "cut.gv": fan().encode("utf-16")[:-1],
                             "wide.gv": (CLEAR + "\n" + fan()).encode("utf-16")}, status=1).read_text()
        errors = {record["file"]: record["error"] for record in records(page, "failed")}
        causes = {"gone.gv": "can't open", "half.gv": "syntax error", "empty.gv": "no graph", "engine.gv": "nonsense", "cut.gv": "UTF-16"}
        self.assertEqual(errors.keys(), causes.keys())
        for name, cause in causes.items():
            self.assertIn(cause, errors[name])
            self.assertRegex(self.done.stderr, f"{name}.*{cause}|{cause}.*{name}")
        self.assertEqual([(each["file"], each["number"]) for each in records(page, "changed")], [("half.gv", 0), ("wide.gv", 2)])
        self.assertEqual([each["ours"]["name"] for each in records(page, "unchanged")], ["clear"])

    def test_a_crash_costs_one_file(self):
        folder = self.folder()
        os.mkfifo(folder / "slow.gv")
        (folder / "fan.gv").write_text(fan())
        with subprocess.Popen([COMMAND, "--compare", "-j1", "slow.gv", "fan.gv"], cwd=folder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as command, open(folder / "slow.gv", "w"):
            readers = run(["pgrep", "-P", command.pid]).stdout.split()
            os.kill(int(*readers), signal.SIGKILL)
            page = command.stdout.read()
        self.assertEqual((command.returncode, len(records(page, "changed"))), (1, 1))
        self.assertIn("crashed", records(page, "failed")[0]["error"])

    def test_standard_input_to_standard_output(self):
        self.assertEqual(records(run([COMMAND, "--compare"], fan()).stdout, "changed")[0]["file"], "<stdin>")

    def test_a_page_that_cannot_be_written(self):
        for path in ("/no/such/folder/review.html", "/dev/full"):
            done = run([COMMAND, "--compare", "-o", path], fan())
            self.assertEqual(done.returncode, 1)
            self.assertIn(path, done.stderr)

    def test_progress_shows_on_a_terminal(self):
        source = self.folder() / "fan.gv"
        source.write_text(fan())
        screen, terminal = pty.openpty()
        subprocess.run([COMMAND, "--compare", source, source], stdout=subprocess.DEVNULL, stderr=terminal, check=True)
        os.close(terminal)
        with open(screen, "rb", 0) as shown:
            text = b""
            while not text.endswith(b"2 of 2\r\033[K"):
                text += shown.read(999)
        self.assertIn(b"file 1 of 2", text)


@needs_program("chromium")
class Page(Comparing):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        """No script failed, nothing was refused, and nothing was fetched."""
        browser = self.browser
        self.assertEqual(browser.seen("Runtime.exceptionThrown") + browser.seen("Log.entryAdded"), [])
        urls = [each["request"]["url"] for each in browser.seen("Network.requestWillBeSent")]
        self.assertEqual([url for url in urls[1:] if not url.startswith(("blob:", "data:"))], [])

    def place_of(self, selector):
        return self.browser.each(selector, "getBoundingClientRect().toJSON()")[0]

    def middle_of(self, selector):
        place = self.place_of(selector)
        return place["x"] + place["width"] / 2, place["y"] + place["height"] / 2

    def choose_first(self, problems):
        self.browser.value(f"document.querySelector('{problems}').open = true; document.querySelector('{problems} button').focus()")
        self.browser.press("Enter")

    def test_summary_order_and_lists(self):
        files = {"small.gv": fan(count=5), "clear.gv": CLEAR, "bad.gv": "digraph {", "large.gv": fan(), "largest.gv": example("services.gv")}
        self.browser.open(self.compare(files, status=1))
        self.assertEqual(self.browser.each("h2"), ["largest.gv", "large.gv", "small.gv"])
        self.assertEqual(self.browser.each("#unchanged li"), ["clear.gv"])
        self.assertRegex(*self.browser.each("#failed li"), "bad.gv.*syntax error")
        reports = [report(files[name]) for name in ("small.gv", "large.gv", "largest.gv")]
        for when in ("before", "after"):
            arrows = sum(count for each in reports for key, count in each[when].items() if key.startswith("arrow"))
            self.assertEqual(self.browser.each(f"#totals .{when}")[0], str(arrows))

    def test_it_works_from_the_keyboard(self):
        browser = self.browser
        browser.open(self.compare({f"{n}.gv": fan() for n in range(6)}))
        focused = "document.activeElement.closest('article').querySelector('h2').textContent"
        browser.press("j", "j", "j", "k")
        self.assertEqual(browser.value(focused), "1.gv")
        card = "article:focus-within"
        shown = lambda: browser.each(f"{card} figure", "checkVisibility({opacityProperty: true})")
        self.assertLess(self.place_of(f"{card} .stock svg")["right"], self.place_of(f"{card} .ours svg")["left"])
        browser.press("f")
        self.assertEqual(shown(), [True, False])
        self.assertEqual(self.place_of(f"{card} .stock svg"), self.place_of(f"{card} .ours svg"))
        browser.press("f")
        self.assertEqual(shown(), [False, True])
        browser.press("s")
        self.assertEqual(shown(), [True, True])
        width = self.place_of(f"{card} .ours svg")["width"]
        browser.press("+", "+", "+", "-")
        self.assertAlmostEqual(self.place_of(f"{card} .stock svg")["width"] / width, 2.25, delta=0.1)
        browser.value(f"document.querySelector('{card} .ours .pane').scrollTop = 30")
        browser.settle()
        self.assertEqual(browser.each(f"{card} .pane", "scrollTop"), [30, 30])
        browser.press("0", "Tab", "Tab", "Enter")  # past the list, on to the next graph's switch
        self.assertEqual((browser.value(focused), shown()), ("2.gv", [True, False]))

    def test_marks_are_on_what_still_collides(self):
        browser = self.browser
        for flags in ([], ["-Grotate=90", "-Gsize=2,2", "-Gpad=1"], ["-Gdpi=300"], ["-Glayers=only"]):
            page = self.compare({"stuck.gv": STUCK}, *flags)
            browser.open(page)
            findings = json.loads(placed(STUCK, "-Tarrowplace_json"))["findings"]
            remaining = [finding["message"] for finding in findings]
            self.assertEqual((browser.each(".ours .mark"), browser.each(".remaining button")), (remaining, remaining))
            # The picture is put where its image is, so that the browser says where the arrowheads lie.
            svg = records(page.read_text(), "pictures")[0]["ours"]["svg"]
            browser.value(f"""(() => {{
              const image = document.querySelector('.ours image');
              const copy = new DOMParser().parseFromString({json.dumps(svg)}, 'image/svg+xml').documentElement;
              copy.setAttribute('viewBox', `0 0 ${{image.getAttribute('width')}} ${{image.getAttribute('height')}}`);
              for (const name of ['x', 'y', 'width', 'height']) copy.setAttribute(name, image.getAttribute(name));
              image.replaceWith(copy);
              [...copy.querySelectorAll('title')].forEach(t => t.parentNode.classList.toggle('heap', t.textContent.endsWith('->x'))) }})()""")
            mark, arrows = self.place_of(".ours .mark"), browser.each(".heap polygon", "getBoundingClientRect().toJSON()")
            for side, outward in (("left", -1), ("right", 1), ("top", -1), ("bottom", 1)):
                margins = [outward * (mark[side] - arrow[side]) for arrow in arrows]
                self.assertTrue(any(0 < margin < mark["width"] / 6 for margin in margins), (side, margins))
        browser.press("m")
        self.assertEqual(set(browser.each(".mark", "getBoundingClientRect().width")), {0})
        self.choose_first(".remaining")
        self.assertGreater(self.place_of(".ours .chosen")["width"], 0)

    def test_every_mark_is_in_the_key_and_says_what_it_means(self):
        browser = self.browser
        browser.open(self.compare({"stuck.gv": STUCK}))
        self.assertEqual(set(browser.each("#totals .swatch", "classList[1]")), {"collision", "misread", "route"})
        self.assertEqual([text.endswith(".") for text in browser.each("#totals .meaning")], [True] * 5)
        for side, problems in ((".stock", ".given"), (".ours", ".remaining")):
            self.choose_first(problems)
            self.assertEqual(browser.each(f"{side} output"), browser.each(f"{side} .mark")[:1])
        browser.open(self.compare({"stuck.gv": STUCK}))
        browser.press("j")
        browser.tap(*self.middle_of(".ours .mark"))
        self.assertIn(browser.each(".ours .mark")[0], *browser.each(".ours output"))

    def test_a_listed_problem_comes_to_the_middle_and_stays_through_a_flip(self):
        self.browser.open(self.compare({"grid.gv": GRID}))
        self.choose_first(".remaining")
        for keys in ("", "ff", "s"):
            self.browser.press(*keys)
            for mark, pane in zip(self.middle_of(".ours .chosen"), self.middle_of(".ours .pane")):
                self.assertAlmostEqual(mark, pane, delta=10)  # a scroll bar takes some of the pane

    def test_an_unchanged_graph_with_problems_is_shown(self):
        self.browser.open(self.compare({"clear.gv": CLEAR, "piled.gv": PILED}))
        self.assertEqual([self.browser.each(part) for part in ("#changed h2", "#flawed h2", "#unchanged li")], [[], ["piled.gv"], ["clear.gv"]])
        self.browser.press("j", "f")
        self.assertEqual(self.browser.each("#flawed figure", "checkVisibility({opacityProperty: true})"), [False, True])
        self.assertRegex(*self.browser.each(".remaining button"), '"a".*"b"')
        self.assertEqual(len(self.browser.each(".ours .mark")), 1)

    def test_the_first_step_is_to_the_top_graph_and_the_bar_covers_no_title(self):
        browser = self.browser
        self.addCleanup(browser.resize, 0, 0)
        for width in (1280, 380):
            browser.resize(width, 700)
            browser.open(self.compare({f"{n}.gv": fan() for n in range(6)}))
            browser.value("scrollTo(0, 40)")
            for title in ("0.gv", "1.gv"):
                browser.press("j")
                self.assertEqual(browser.each("article:focus-within h2"), [title])
                self.assertGreaterEqual(self.place_of("article:focus-within h2")["top"], self.place_of("nav")["bottom"])
            self.assertLessEqual(browser.value("document.documentElement.scrollWidth"), width)

    def test_drawings_are_whole_or_the_page_says_why_not(self):
        browser = self.browser
        browser.open(self.compare({"a.gv": fan(graph='dpi=300; link [URL="https://example.com/?a=1&b=2"]')}))
        for side in (".stock", ".ours"):
            # Black ink must reach the last tenth of the image, and not its very edge.
            inked = browser.value(f"""(async () => {{
              const image = Object.assign(new Image(), {{src: document.querySelector('{side} image').href.baseVal}});
              await image.decode();
              const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
              pen.drawImage(image, 0, 0);
              const isInked = (rows) => pen.getImageData(0, image.height - rows - 2, image.width, rows).data.some((byte) => byte < 99);
              return [isInked(image.height / 10), isInked(3)] }})()""")
            self.assertEqual(inked, [True, False])
        browser.open(self.compare({"a.gv": fan(graph='odd [label="&#1;"]')}))
        self.assertIn("cannot be shown", *browser.each(".ours .pane"))

    def test_a_traced_drawing_answers_the_focus(self):
        self.browser.open(self.compare({"traced.gv": "digraph { arrowplace_trace=true; a -> b; c }"}))
        dimmed = self.browser.value("""(() => {
          const nodes = [...document.querySelector('.ours .live').shadowRoot.querySelectorAll('.node')];
          nodes[0].focus();
          return nodes.map((node) => getComputedStyle(node).opacity < 1) })()""")
        self.assertEqual(dimmed, [False, False, True])

    def test_names_labels_and_links_stay_text(self):
        markup = "</script><script>document.title='ran'</script><img src=x onerror=document.title='ran'><!--"
        source = STUCK.replace("digraph fan", f'digraph "{markup}"').replace("-> x", f'-> "{markup}"')
        source = source.replace("x [width", f'"{markup}" [xlabel="{markup}" href="javascript:document.title=1" width')
        name = "<img src=x onerror=document.title='ran'>\"'&.gv"
        self.browser.open(self.compare({name: source * 2, "bad" + name: f'digraph {{ a -> }} "{markup}"'},
                                       f"-Garrowplace_ends={markup}", "-Gstylesheet=missing.css", status=1))
        self.assertEqual(self.browser.each("h2"), [f"{name}, graph {n} {markup}" for n in (1, 2)])
        self.assertIn(markup, self.browser.each(".remaining button")[0])
        self.assertIn(markup, self.browser.each(".warnings")[0])
        self.assertEqual(self.browser.each("img, a, main script"), [])
        self.assertEqual(self.browser.value("document.title"), "arrowplace review")

    def test_bad_routes_are_counted_and_marked(self):
        self.browser.open(self.compare({"blocked.gv": BLOCKED}))
        self.assertEqual([self.browser.each(f"#totals {part}")[4] for part in ("dt", ".before", ".after")], ["Bad routes", "1", "0"])
        self.assertIn("bad routes 1 → 0", self.browser.each(".chips span"))
        self.assertEqual((len(self.browser.each(".stock .mark.route")), self.browser.each(".ours .mark.route")), (1, []))

    def test_an_edge_that_stock_loses_is_told_of(self):
        if run([DOT, "-Tplain"], LOST).returncode == 0:
            self.skipTest("this Graphviz draws the edge")
        self.browser.open(self.compare({"lost.gv": LOST}))
        self.assertRegex(*self.browser.each(".warnings"), "(?s)^Stock Graphviz: .*lost")
        self.assertEqual(len(self.browser.each(".pane image")), 2)

    def test_a_crash_of_stock_is_shown_in_its_pane(self):
        """What crashes Graphviz depends on its version and on the fonts, so the records are rewritten."""
        page = self.compare({"fatal.gv": STUCK})
        text = page.read_text()
        for kind in ("changed", "pictures"):
            record = records(text, kind)[0] | {"stock": None, "stockError": "Stock Graphviz crashed"}
            text = re.sub(f'(?<=class="{kind}">).*(?=</script>)', lambda _: json.dumps(record), text)
        page.write_text(text)
        self.browser.open(page)
        self.assertIn("crashed", *self.browser.each(".stock .pane"))
        self.assertEqual((len(self.browser.each(".ours image")), set(self.browser.each("#totals .after"))), (1, {"0"}))

    def test_only_graphs_near_the_window_hold_pictures(self):
        self.browser.open(self.compare({"many.gv": fan() * 40}))
        loaded = lambda: self.browser.each("article", "querySelectorAll('image').length")
        self.assertEqual((loaded()[0], sum(loaded()[10:])), (2, 0))
        self.browser.value("document.querySelector('article:last-child').scrollIntoView()")
        self.browser.settle()
        self.assertEqual((sum(loaded()[:30]), loaded()[-1]), (0, 2))


if __name__ == "__main__":
    unittest.main()
