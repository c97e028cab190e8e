"""Every header of lib/ and plugin/ compiles alone and with all the others, so no name has two meanings."""

import re
import shlex
import unittest
from collections import defaultdict

from harness import BUILD, ROOT, Case, run


def files(pattern):
    return sorted(path for folder in ("lib", "plugin") for path in (ROOT / folder).rglob(pattern))


def configured(*names):
    """The words of these variables, as configure set them."""
    makefile = (BUILD / "Makefile").read_text()
    return [word for name in names for line in re.findall(rf"^{name} = (.*)", makefile, re.M) for word in shlex.split(line)]


def repeated(pattern, paths):
    """The names that the pattern finds in more than one file."""
    homes = defaultdict(set)
    for path in paths:
        for name in re.findall(pattern, path.read_text(), re.M):
            homes[name].add(str(path.relative_to(ROOT)))
    return {name: sorted(paths) for name, paths in homes.items() if len(paths) > 1}


HEADERS = files("*.h")
COMPILE = [
    *configured("CC", "CPPFLAGS", "GRAPHVIZ_CFLAGS"),
    *("-std=c11", "-D_XOPEN_SOURCE=700", "-Wall", "-Werror", "-fsyntax-only"),
    *(f"-I{folder}" for folder in (BUILD, ROOT / "lib", ROOT / "plugin")),
]


class Headers(Case):
    def assertCompiles(self, *groups):
        folder = self.folder()
        for number, headers in enumerate(groups):
            (folder / f"{number}.c").write_text("".join(f'#include "{header}"\n' for header in headers))
        done = run([*COMPILE, *folder.iterdir()])
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_all_compile_together(self):
        self.assertIn(ROOT / "plugin/run.h", HEADERS)
        self.assertCompiles(HEADERS, HEADERS[::-1])

    def test_each_compiles_alone(self):
        self.assertCompiles(*([header] for header in HEADERS))

    def test_no_guard_hides_another_header(self):
        self.assertEqual(repeated(r"^#ifndef (\w+_H)$", HEADERS), {})

    def test_only_compat_knows_graphvizs_version(self):
        knowing = {path.stem for path in files("*.[ch]") if re.search(r"\bGRAPHVIZ_[A-Z]|gvcVersion", path.read_text())}
        self.assertEqual(knowing, {"compat"})


if __name__ == "__main__":
    unittest.main()
