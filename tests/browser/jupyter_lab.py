"""Start JupyterLab with the ``qbdteach`` command, and work it through Chromium."""

import json
import os
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from qbdteach.cli import copy_lessons

PANEL = "window.jupyterapp?.shell.currentWidget"
LIVE_PICTURE = ".qbd-picture img"
SETTINGS = {
    "docmanager-extension/plugin": {"autosave": False},
    "apputils-extension/notification": {"fetchNews": "false"},
}
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium():
    """The browser that CHROMIUM names, or if it is unset, one on the path, or None."""
    named = os.environ.get("CHROMIUM")
    names = [named] if named else ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def server(home):
    """Run ``qbdteach`` on loopback, with its files in ``home``; yield its address.

    QBDTEACH_LAB can name another way to start JupyterLab, like Binder's.
    """
    for plugin, values in SETTINGS.items():
        file = (
            home
            / "JUPYTERLAB_SETTINGS_DIR/@jupyterlab"
            / f"{plugin}.jupyterlab-settings"
        )
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    folders = "JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR JUPYTER_RUNTIME_DIR IPYTHONDIR"
    folders += " JUPYTERLAB_SETTINGS_DIR JUPYTERLAB_WORKSPACES_DIR"
    env = os.environ | {name: str(home / name) for name in folders.split()}
    env["JUPYTER_TOKEN"] = secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "qbdteach", str(home / "lessons"), "--"]
    if other := os.environ.get("QBDTEACH_LAB"):
        copy_lessons(home / "lessons")
        command = [*shlex.split(other), str(home / "lessons")]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(
            [*command, *options],
            env=env,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        yield _address(process, home)
    finally:
        process.terminate()
        process.wait(60)


def _address(process, home):
    """Wait until the server says where it will listen, and then until it does."""
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        if "Use Control-C to stop" in (home / "log").read_text():
            # The file may not be written yet, and the port opens later still.
            with suppress(StopIteration, json.JSONDecodeError, ConnectionRefusedError):
                address = json.loads(next(home.glob("*/jpserver-*.json")).read_text())
                socket.create_connection(("127.0.0.1", address["port"])).close()
                return address
        time.sleep(0.2)
    raise RuntimeError("JupyterLab did not start:\n" + (home / "log").read_text())


@contextmanager
def chromium():
    """A headless browser that can reach nothing but loopback."""
    from playwright.sync_api import sync_playwright

    no_names = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=find_chromium(), args=[*QUIET_CHROMIUM, no_names]
        )


class Tab:
    """One browser tab on the server. ``outside`` lists its requests to other hosts."""

    def __init__(self, browser, address, width=1280, height=720):
        self.address, self.outside = address, []
        self.page = browser.new_page(viewport={"width": width, "height": height})
        self.page.set_default_timeout(180_000)
        self.page.on("request", self._note)

    def _note(self, request):
        url = urlsplit(request.url)
        if url.scheme.startswith("http") and url.hostname != "127.0.0.1":
            self.outside.append(request.url)

    def open(self, lesson=None):
        """Open a lesson, or whatever the server opens by itself."""
        where = f"lab/tree/{lesson}?reset&" if lesson else "?"
        self.page.goto(f"{self.address['url']}{where}token={self.address['token']}")
        self.page.wait_for_function(
            f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def do(self, command, **arguments):
        """Run one of JupyterLab's commands to its end."""
        self.page.evaluate(
            "async ([id, args]) => { await jupyterapp.commands.execute(id, args) }",
            [command, arguments],
        )

    def run_all(self, explorers):
        """Run every cell from the menu, and wait for this many live explorers."""
        self.page.get_by_role("menuitem", name="Run", exact=True).click()
        self.page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        self.page.wait_for_function(
            f"""n => document.querySelector('[data-mime-type$=error]')
                || document.querySelectorAll('{LIVE_PICTURE}').length >= n
                && ![...document.querySelectorAll('.jp-InputPrompt')]
                    .some(prompt => prompt.textContent.includes('*'))""",
            arg=explorers,
            polling=200,
        )

    def complaints(self):
        """The errors, warnings and broken formulas on the page."""
        kinds = "[data-mime-type$='.stderr'], [data-mime-type$='.error']"
        kinds += ", mjx-merror, .jupyter-widgets-error-widget"
        return self.page.locator(f".jp-Notebook :is({kinds})").all_text_contents()

    def explorers(self):
        """The live explorers in sight that have a slider."""
        boxes = self.page.locator(".qbd-explorer:visible")
        return boxes.filter(has=self.page.locator(".noUi-handle")).all()

    def nudge(self, explorer):
        """Press an arrow key on an explorer's first slider; wait for a new picture."""
        handle, picture = (
            explorer.locator(".noUi-handle").first,
            explorer.locator(LIVE_PICTURE),
        )
        before = picture.get_attribute("src")
        now, most = (
            float(handle.get_attribute(f"aria-value{x}")) for x in ("now", "max")
        )
        # Press again only if the key never reached the slider, as when the focus moved.
        place = handle.locator("..")  # aria-valuenow is rounded, so it may not change
        was = place.evaluate("origin => origin.style.transform")
        for _ in range(3):
            handle.press("ArrowLeft" if now >= most else "ArrowRight")
            if place.evaluate("origin => origin.style.transform") != was:
                break
            self.page.wait_for_timeout(500)
        for button in explorer.locator("button.mod-primary").all():
            button.click()  # slow work waits for it
        self.page.wait_for_function(
            "([img, old]) => img.src !== old && img.complete && img.naturalWidth > 0",
            arg=[picture.element_handle(), before],
            timeout=60_000,
        )

    def close(self):
        """Shut the kernel down, and close the tab."""
        # jupyterlab-deck would start the next tab in a show that this one left running.
        if self.page.locator("body[data-jp-deck-mode]").count():
            with self.page.expect_response(
                lambda r: r.request.method == "PUT" and "jupyterlab-deck" in r.url
            ):
                self.do("deck:stop")
        self.page.evaluate(
            f"async () => {{ await {PANEL}?.sessionContext?.shutdown() }}"
        )
        self.page.close()
