"""Programs from outside the project. A test skips without its program; scripts/check installs them all."""

import os
import resource
import shutil
import subprocess
import unittest

SYSTEM_PYTHON = "/usr/bin/python3"  # it has Debian's Python packages


def skip_unless(present, name):
    """Under scripts/check a missing program is a failure, so that no test is skipped unseen."""
    return unittest.skipUnless(present or os.environ.get("REQUIRE_PROGRAMS"), f"{name} is not installed")


def needs_program(name):
    return skip_unless(shutil.which(name), name)


def needs_module(name):
    finder = f"import importlib.util, sys; sys.exit(not importlib.util.find_spec('{name}'))"
    return skip_unless(shutil.which(SYSTEM_PYTHON) and subprocess.call([SYSTEM_PYTHON, "-c", finder]) == 0, name)


def lift_memory_cap():
    """For preexec_fn: Java and Chromium reserve far more address space than the harness allows."""
    resource.setrlimit(resource.RLIMIT_AS, (resource.getrlimit(resource.RLIMIT_AS)[1],) * 2)
