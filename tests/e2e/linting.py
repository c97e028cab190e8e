"""What the tests of --check and --diff share."""

import os
import re

from harness import COMMAND, ROOT, Case, run

# Nodes stay where they are put, and edges are straight.
FIXED = "arrowplace_base=nop2; node [shape=box]"
WITH_COMMAND = {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}


def through(tail, middle, head, y=0):
    """Three nodes in a line, and an edge through the middle one. Each is a name and a label."""
    nodes = "".join(f'{name} [label="{label}" pos="{120 * i},{y}"]\n' for i, (name, label) in enumerate((tail, middle, head)))
    return f"{nodes}{tail[0]} -> {head[0]}\n"


def digraph(*bodies):
    return f"digraph {{ {FIXED}\n{''.join(bodies)}}}\n"


def recipes(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)


class Project(Case):
    """Each test has a folder, in which it runs commands."""

    def setUp(self):
        self.here = self.folder()

    def write(self, name, text):
        path = self.here / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def arrowplace(self, *arguments, source=""):
        return run([COMMAND, *arguments], source, cwd=self.here)

    def shell(self, script, **options):
        isolated = {"HOME": str(self.here), "GIT_CONFIG_NOSYSTEM": "1"}
        return run(["sh", "-ec", script], cwd=self.here, env={**WITH_COMMAND, **isolated}, **options)

    def start_repository(self):
        self.assertEqual(self.shell("git init -q; git config user.name Test; git config user.email test@example.com").returncode, 0)
