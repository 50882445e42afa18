"""``.ci/run`` stops early where it would do harm. Stand-ins keep it from doing any."""

import os
import shutil
import subprocess

import pytest
from course import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it is a bash script")


@pytest.fixture
def run(tmp_path):
    """Run one step, and return its errors and the stand-ins that it called."""
    tools, calls = tmp_path / "bin", tmp_path / "calls"
    tools.mkdir()
    calls.touch()
    (tmp_path / ".ci").mkdir()
    script = shutil.copy(ROOT / ".ci/run", tmp_path / ".ci")
    for name in ("bash", "dirname", "mktemp", "rm", "cat", "wc"):
        (tools / name).symlink_to(shutil.which(name))

    def run_step(step, user=1000, shallow="false", **variables):
        stand_ins = {
            "id": f"echo {user}",
            "git": f"echo {shallow}",
            "apt-get": f"echo apt-get >>'{calls}'",
            "python3": f"echo python3 >>'{calls}'; exit 1",  # which ends the run
            "my-browser": "",
        }
        for name, code in stand_ins.items():
            (tools / name).write_text(f"#!/bin/sh\n{code}\n")
            (tools / name).chmod(0o755)
        env = {"PATH": str(tools), **variables}
        done = subprocess.run(
            [tools / "bash", script, step], env=env, capture_output=True, text=True
        )
        assert done.returncode == 1
        return done.stderr, calls.read_text().split()

    return run_step


def test_a_shallow_clone_is_refused_before_pip_sees_it(run):
    errors, called = run("install", shallow="true")
    assert "--unshallow" in errors and called == []
    assert run("install")[1] == ["python3"]


def test_only_root_installs_a_browser(run):
    errors, called = run("slow")
    assert "set CHROMIUM" in errors and called == []
    assert run("slow", user=0)[1] == ["apt-get", "apt-get", "python3"]


def test_the_browser_that_chromium_names_is_used_or_missed(run):
    errors, called = run("slow", user=0, CHROMIUM="/no/such/browser")
    assert "/no/such/browser" in errors and called == []
    assert run("slow", user=0, CHROMIUM="my-browser")[1] == ["python3"]


def test_an_unknown_step_is_named(run):
    assert run("lnit") == ("There is no step lnit\n", [])
