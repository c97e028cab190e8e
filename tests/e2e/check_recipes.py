"""The recipes of docs/check.md, and SARIF's schema. scripts/check-recipes installs the tools and runs this."""

import json
import os
import unittest
from pathlib import Path

import jsonschema
from harness import fan
from linting import Project, digraph, recipes, through
from programs import lift_memory_cap

WORKFLOW, HOOKS = recipes("check.md", "yaml")
OLD = through(("a", "A"), ("b", "B"), ("c", "C"))
NEW = through(("x", "X"), ("y", "Y"), ("z", "Z"), y=100)


class Recipes(Project):
    def validate(self, log):
        jsonschema.validate(log, json.loads(Path(os.environ["SARIF_SCHEMA"]).read_text()))

    def test_each_kind_of_log_is_valid(self):
        self.write("clear.gv", "digraph { a -> b }")
        self.write("bad.gv", "digraph {")
        self.write("ä b.gv", digraph(OLD, NEW) + fan("arrowplace_slide=false"))
        for files, count in ((["clear.gv"], 0), (["bad.gv"], 0), (["ä b.gv", "bad.gv", self.here / "ä b.gv"], 6)):
            log = json.loads(self.arrowplace("--check=all", "--format=sarif", *files).stdout)
            self.validate(log)
            self.assertGreaterEqual(len(log["runs"][0]["results"]), count)
        log["runs"][0]["results"][0]["level"] = "fatal"
        self.assertRaises(jsonschema.ValidationError, self.validate, log)

    def test_the_workflow_passes_actionlint_and_its_check_gates(self):
        for workflow, status in ((WORKFLOW.replace("cancelled()", "canceled()"), 1), (WORKFLOW, 0)):
            self.write("diagrams.yml", workflow)
            done = self.shell("actionlint diagrams.yml", preexec_fn=lift_memory_cap)
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.write("graphs.baseline", "")
        self.write("docs/net.gv", digraph(OLD))
        self.assertEqual(self.shell(WORKFLOW.split("- run: ")[2].splitlines()[0]).returncode, 1)
        self.validate(json.loads((self.here / "graphs.sarif").read_text()))

    def test_the_hook_stops_a_commit_with_a_new_finding(self):
        self.start_repository()
        self.write(".pre-commit-config.yaml", HOOKS)
        self.write("net.gv", digraph(OLD))
        done = self.shell("""arrowplace --check=all --baseline=graphs.baseline --write-baseline net.gv
                             pre-commit install; git add net.gv graphs.baseline .pre-commit-config.yaml; git commit -m Draw""")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.write("net.gv", digraph(OLD, NEW))
        done = self.shell("git commit -am Edit")
        self.assertEqual(done.returncode, 1)
        self.assertIn('net.gv:9: error: edge "X" -> "Z"', done.stderr)


if __name__ == "__main__":
    unittest.main()
