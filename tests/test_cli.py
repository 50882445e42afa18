import errno
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from course import LESSONS, ROOT
from jupyter_lab import server

import qbdteach as qt
from qbdteach import cli


@pytest.fixture(autouse=True)
def launched(tmp_path, monkeypatch):
    """Work in an empty folder, and note what would be run in place of running it."""
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(
        cli.subprocess, "call", lambda words: commands.append(words) or 0
    )
    return commands


def test_every_lesson_is_copied(launched):
    assert cli.main(["--copy-only"]) == 0
    for lesson in LESSONS:
        assert Path("qbd-lessons", lesson.name).read_bytes() == lesson.read_bytes()
    assert not launched


def test_a_students_files_are_kept_and_named(capsys):
    cli.main(["mine", "--copy-only"])
    edited, deleted, linked, same = (Path("mine", path.name) for path in LESSONS[:4])
    edited.write_text("my answers")
    deleted.unlink()
    linked.unlink()
    linked.symlink_to("elsewhere")
    capsys.readouterr()
    cli.main(["mine", "--copy-only"])
    said = capsys.readouterr().out
    assert edited.read_text() == "my answers"
    assert deleted.exists() and not Path("mine/elsewhere").exists()
    assert edited.name in said and linked.name in said and same.name not in said
    assert "rename or move" in said


def test_lab_opens_on_lesson_0_from_this_python_with_the_users_options(
    launched, tmp_path
):
    assert cli.main(["a folder", "--", "--port", "8890"]) == 0
    [command] = launched
    assert command[0] == sys.executable and "--port 8890" in " ".join(command)
    assert command[-1].endswith(LESSONS[0].name)
    assert Path.cwd() == (tmp_path / "a folder").resolve()


@pytest.mark.parametrize("folder", ["file", "file/below"])
def test_a_folder_that_cannot_be_made_is_explained(folder, capsys, launched):
    Path("file").write_text("notes")
    assert cli.main([folder]) == 1
    assert "cannot write to" in capsys.readouterr().err
    assert Path("file").read_text() == "notes" and not launched


def test_a_folder_without_permission_is_explained(capsys, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(cli, "create", refuse)
    assert cli.main([]) == 1
    assert "qbd-lessons: Permission denied" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("option", "status", "words"),
    [
        ("--version", 0, qt.__version__),
        ("--help", 0, "--copy-only"),
        ("--port=1", 2, "options go after --"),
    ],
)
def test_options_that_only_answer(option, status, words, capsys):
    with pytest.raises(SystemExit) as stopped:
        cli.main([option])
    assert stopped.value.code == status and words in "".join(capsys.readouterr())
    assert not Path("qbd-lessons").exists()


@pytest.mark.parametrize(
    ("options", "url"),
    [
        (["--notebook-dir", ".."], f"/lab/tree/a%20folder/{LESSONS[0].name}"),
        (["--ServerApp.root_dir=."], f"/lab/tree/{LESSONS[0].name}"),
        (["--ServerApp.root_dir=../elsewhere"], None),
        (["--LabApp.default_url=/lab"], "/lab"),
    ],
)
def test_a_root_or_an_address_on_the_command_line_stands(options, url, launched):
    cli.main(["a folder", "--", *options])
    [command] = launched
    urls = [word.partition("=")[2] for word in command if "default_url" in word]
    assert urls == ([url] if url else [])
    assert (
        sum(bool(re.match("--(ServerApp.root_|notebook-)dir", w)) for w in command) == 1
    )


@pytest.mark.parametrize(
    "settings",
    [
        ["ServerApp.root_dir", "ServerApp.preferred_dir"],
        ["NotebookApp.notebook_dir", "ContentsManager.root_dir"],
    ],
)
def test_the_lessons_are_served_whatever_folder_the_config_names(settings, tmp_path):
    elsewhere, config = tmp_path / "elsewhere", tmp_path / "JUPYTER_CONFIG_DIR"
    elsewhere.mkdir()
    config.mkdir()
    lines = "".join(f"c.{name} = {str(elsewhere)!r}\n" for name in settings)
    for name in ("server", "notebook", "lab"):
        (config / f"jupyter_{name}_config.py").write_text(lines)
    with server(tmp_path) as address:
        url = f"{address['url']}api/contents?token={address['token']}"
        with build_opener(ProxyHandler({})).open(url) as answer:
            served = {file["name"] for file in json.load(answer)["content"]}
    assert served == {lesson.name for lesson in LESSONS}


def test_a_folder_that_cp1252_cannot_spell_is_still_reported():
    done = subprocess.run(
        [sys.executable, "-m", "qbdteach", "--copy-only", "λ lessons"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"\u03bb lessons" in done.stdout


SLOW_TO_STOP = """
import time
try:
    print("serving", flush=True)
    time.sleep(100)
except KeyboardInterrupt:
    time.sleep(1)  # subprocess.call allows a quarter of a second, and then kills
    print("kernels shut down")
"""


@pytest.mark.skipif(os.name != "posix", reason="a process group stands for the console")
def test_on_windows_ctrl_c_lets_the_server_finish(tmp_path):
    Path("jupyterlab.py").write_text(SLOW_TO_STOP)
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    code += "from qbdteach import cli; cli.WINDOWS = True; exit(cli.main([]))"
    with subprocess.Popen(
        [sys.executable, "-c", code],
        env=os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as launcher:
        assert "serving\n" in launcher.stdout
        os.killpg(launcher.pid, signal.SIGINT)
        assert launcher.stdout.read() == "kernels shut down\n"
    assert launcher.returncode == 0
