"""The command's worker processes: order, crashes and interrupts."""

import json
import os
import pty
import re
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import COMMAND, Case, fan, placed, run

# The worker waits for this image, which is a pipe, so a test can end the worker at that point.
TRAPPED = 'digraph trapped { a [image="trap"]; a -> b }\n'
PLAIN = "digraph { a -> b }\n"
needs_proc = unittest.skipUnless(os.path.exists("/proc/self/fd"), "there is no /proc")


def varied(number):
    """Has what Graphviz keeps from one graph to the next: counters, warnings, the order of clusters."""
    clusters = " ".join(f'subgraph cluster_{"x" * ((number + i) % 4 * 9)}{i} {{ n{i} }}' for i in range(5))
    extras = ("", 'a [style=filled fillcolor="red:blue"]', "a [color=nonsense]", "outputorder=edgesfirst", "a [shape=nonsense]")
    return f"digraph {{ {extras[number % 5]} {clusters} top -> {{ a n0 n1 n2 n3 n4 }} }}\n" * (1 + (number % 7 == 3))


def wait_until(condition):
    for _ in range(30_000):
        if found := condition():
            return found
        time.sleep(0.002)
    raise AssertionError("it never happened")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except OSError:
        return False


def waits_for_image(pid):
    try:
        return any(os.readlink(link).endswith("/trap") for link in Path(f"/proc/{pid}/fd").iterdir())
    except OSError:
        return False


class Batch(Case):
    def setUp(self):
        self.top = self.folder()

    def write(self, files):
        for name, text in files.items():
            (self.top / name).write_text(text)
        return list(files)

    def call(self, *arguments):
        return run([COMMAND, *arguments], cwd=self.top)

    def take(self, pattern):
        taken = {path.name: path.read_text() for path in self.top.glob(pattern)}
        for name in taken:
            (self.top / name).unlink()
        return taken


class Order(Batch):
    def test_outputs_and_messages_are_the_same_for_every_number_of_workers(self):
        names = self.write({f"{number}.gv": "digraph { a -> }" if number == 9 else varied(number) for number in range(30)})
        names.insert(20, "gone.gv")
        for flags in (["-Tsvg"], ["-Tsvg", "-Tjson", "-O"], ["-Tps", "-o", "all.gv.ps"], ["--check=all", "--format=sarif"]):
            outcomes = []
            for workers in ("-j1", "-j2", "-j7"):
                done = self.call(workers, *flags, *names)
                outcomes.append((done.returncode, done.stdout, done.stderr, self.take("*.gv.*")))
            self.assertEqual(outcomes[1:], outcomes[:1] * 2, flags)
            self.assertEqual(re.findall(r"\w+\.gv", outcomes[0][2]), ["9.gv", "gone.gv"])

    def test_a_file_is_drawn_as_it_would_be_alone(self):
        files = {f"{number}.gv": varied(number) for number in range(40) if number % 5 in (0, 2, 3) and number % 7 != 3}
        done = self.call("-Tsvg", *self.write(files))
        self.assertEqual(done.stdout.replace("page0,1_", ""), "".join(self.call("-Tsvg", name).stdout for name in files))
        self.assertEqual(done.stderr.count("nonsense"), sum("nonsense" in text for text in files.values()))

    def test_a_file_that_ends_within_a_string_does_not_spoil_the_next(self):
        names = self.write({"a.gv": 'digraph { a [label="', **{f"{number}.gv": PLAIN for number in range(12)}})
        self.assertEqual(self.call("-Tplain", *names).stdout, placed(PLAIN, "-Tplain") * 12)

    def test_the_number_must_be_one(self):
        for flags in (["-j"], ["-j0"], ["-j", "two"], ["-j-1"], ["-j1.5"]):
            done = run([COMMAND, *flags], PLAIN)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn("as in -j 4", done.stderr)
        done = run([COMMAND, "-Tplain", "-j", "9" * 30], PLAIN, env={"ARROWPLACE_OPTIONS": "-j 3"})
        self.assertEqual((done.stdout, done.stderr), (placed(PLAIN, "-Tplain"), ""))

    def test_two_files_are_read_at_once(self):
        for name in "ab":
            os.mkfifo(self.top / name)
        with subprocess.Popen(["timeout", "300", COMMAND, "-j2", "-Tplain", "a", "b"], cwd=self.top, stdout=subprocess.PIPE, text=True) as command:
            self.write({"b": PLAIN, "a": fan()})
            self.assertEqual(command.stdout.read(), placed(fan() + PLAIN, "-Tplain"))

    def test_graphviz_without_plugins_is_named(self):
        for flag in ("--check", "--compare", "-Tsvg"):
            done = run([COMMAND, flag], PLAIN, env={"GVBINDIR": str(self.top / "nowhere")})
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn("Graphviz has no plugins", done.stderr)


@needs_proc
class Trapped(Batch):
    def start(self, *arguments, **options):
        os.mkfifo(self.top / "trap")
        self.trap = open(self.top / "trap", "r+b", 0)
        self.addCleanup(self.trap.close)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self.command = subprocess.Popen([COMMAND, *arguments], cwd=self.top, text=True, **{**pipes, **options})
        self.addCleanup(self.command.__exit__, None, None, None)
        self.addCleanup(self.command.kill)

    def trapped(self, count=1):
        """The workers that are waiting for the image, once there are so many."""
        def look():
            found = [int(pid) for pid in run(["pgrep", "-P", self.command.pid]).stdout.split() if waits_for_image(pid)]
            return len(found) >= count and found
        return wait_until(look)

    def crash(self, times):
        """After the last crash, the image is merely missing."""
        for left in reversed(range(times)):
            (worker,) = self.trapped()
            if left == 0:
                (self.top / "trap").unlink()
            os.kill(worker, signal.SIGKILL)
            wait_until(lambda: not is_running(worker))
        output, errors = self.command.communicate(timeout=300)
        return self.command.returncode, output, errors

    def batch(self):
        return self.write({**{f"{number}.gv": fan(count=2 + number) for number in range(9)}, "4.gv": TRAPPED})

    def test_one_crash_leaves_no_trace(self):
        for flags in (["-Tplain"], ["-Tps"], ["--check=all", "--format=sarif"]):
            self.start(*flags, *self.batch())
            outcome = self.crash(1)
            done = self.call(*flags, *self.batch())
            self.assertEqual(outcome, (done.returncode, done.stdout, done.stderr))

    def test_after_two_crashes_our_routers_draw_the_edges(self):
        self.start("-Tdot", "-O", *self.batch())
        status, _, errors = self.crash(2)
        self.assertEqual(status, 0)
        self.assertIn("4.gv: Graphviz crashed on it, so its edges were routed", errors)
        self.assertEqual([name for name, text in self.take("*.dot").items() if "arrowplace_route=all" in text], ["4.gv.dot"])

    def test_a_file_that_keeps_crashing_is_named_and_costs_no_other(self):
        names = self.batch()
        self.start("-Tplain", "-O", "--layouts=layouts", *names)
        self.assertEqual(self.crash(3), (1, "", "arrowplace: 4.gv: it is not drawn, as Graphviz crashed on it: Killed\n"))
        names.remove("4.gv")
        self.assertEqual(self.take("*.plain"), {f"{name}.plain": placed((self.top / name).read_text(), "-Tplain") for name in names})
        self.assertEqual({path.stem for path in self.top.glob("layouts/*")}, set(names))

    def test_a_document_loses_only_that_page(self):
        self.start("-Tps", *self.batch())
        self.assertEqual(self.crash(3)[:2], (1, self.call("-Tps", *(name for name in self.batch() if name != "4.gv")).stdout))

    def test_a_check_says_that_it_is_incomplete(self):
        self.start("--check", "--format=sarif", *self.batch())
        status, output, _ = self.crash(3)
        self.assertEqual((status, json.loads(output)["runs"][0]["invocations"][0]["executionSuccessful"]), (1, False))

    def test_standard_input_is_not_lost_with_the_worker(self):
        for crashes, drawn in ((1, 3), (3, 2)):
            self.start("-Tplain")
            print(PLAIN + TRAPPED + fan(), file=self.command.stdin, flush=True)
            status, output, _ = self.crash(crashes)
            self.assertEqual((status, output.count("stop\n")), (3 - drawn, drawn))
            self.assertTrue(output.startswith(placed(PLAIN, "-Tplain")) and output.endswith(placed(fan(), "-Tplain")))

    def test_one_small_file_is_drawn_without_a_worker_and_still_outlives_a_crash(self):
        self.start("-Tplain", *self.write({"a.gv": PLAIN + TRAPPED}))
        wait_until(lambda: waits_for_image(self.command.pid))
        self.command.send_signal(signal.SIGSEGV)
        outcome = self.crash(1)
        done = self.call("-Tplain", "a.gv")
        self.assertEqual((outcome, done.stdout.count("stop")), ((0, done.stdout, done.stderr), 2))

    def test_much_output_can_wait_for_a_slow_file_before_it(self):
        wordy = f'digraph {{ a [tooltip="{"x" * 9000}"] }}'
        names = self.write({"first.gv": TRAPPED, **{f"{number}.gv": wordy.replace("a [", f"n{number} [") for number in range(100)}})
        os.mkfifo(self.top / "last.gv")
        self.start("-j2", "-Tsvg", *names, "last.gv")
        self.write({"last.gv": PLAIN})  # It is opened once all shares but the first are done.
        status, output, _ = self.crash(1)
        self.assertEqual((status, re.findall(r"<title>n(\d+)<", output)), (0, list(map(str, range(100)))))

    def test_an_interrupt_leaves_no_worker(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
            self.start("-j2", *self.write(dict.fromkeys(["a.gv", "b.gv"], TRAPPED + " " * 2000)), preexec_fn=lambda: [signal.signal(each, signal.SIG_DFL) for each in (signal.SIGINT, signal.SIGHUP)])
            workers = self.trapped(2)
            self.command.send_signal(number)
            self.assertEqual(self.command.wait(300), -number)
            wait_until(lambda: not any(map(is_running, workers)))
            (self.top / "trap").unlink()

    def test_an_interrupt_leaves_no_half_of_a_document(self):
        self.start("-Tps", "-o", "all.ps", *self.batch())
        wait_until((self.top / "all.ps").exists)
        self.trapped()
        self.command.terminate()
        self.command.wait(300)
        self.assertFalse((self.top / "all.ps").exists())

    def test_a_long_batch_shows_its_progress_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.start("-Tsvg", "-O", *self.batch(), stderr=terminal)
        os.close(terminal)
        with open(screen, "rb", 0) as shown:
            text = b""
            while b"drawing file 5 of 9" not in text:
                text += shown.read(999)
            self.assertEqual(self.crash(1)[0], 0)
            while not text.endswith(b"9 of 9\r\033[K"):
                text += shown.read(999)


if __name__ == "__main__":
    unittest.main()
