"""A real JupyterLab, started as a student starts it, and a real Chromium to drive it."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


class Lab:
    def __init__(self, page, url, token, folder, home):
        self.page, self.url, self.token, self.folder, self.home = page, url, token, folder, home

    def open(self, path):
        """Open a notebook afresh, with a new kernel. Loading JupyterLab itself is the slow part."""
        self.close_all()
        self.page.evaluate(
            "path => window.jupyterapp.commands.execute('docmanager:open', {path}).then(() => 0)",
            path,
        )
        self.page.wait_for_function(
            """path => {
                const panel = window.jupyterapp?.shell.currentWidget;
                const kernel = panel?.sessionContext?.session?.kernel;
                return panel?.context?.path === path && kernel?.status === 'idle';
            }""",
            arg=path,
        )

    def close_all(self):
        self.page.evaluate(
            """() => {
                for (const widget of [...window.jupyterapp.shell.widgets('main')]) widget.dispose();
                return window.jupyterapp.serviceManager.sessions.shutdownAll();
            }"""
        )

    def command(self, name):
        self.page.evaluate("name => window.jupyterapp.commands.execute(name).then(() => 0)", name)

    def run_all(self):
        self.command("notebook:run-all-cells")

    def drag(self, handle, pixels):
        handle.scroll_into_view_if_needed()
        box = handle.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=3)
        self.page.mouse.up()

    def pixels(self, image):
        return image.evaluate("image => fetch(image.src).then(reply => reply.text())")

    def wait_for_new_pixels(self, image, before):
        deadline = time.monotonic() + 30
        while self.pixels(image) == before:
            assert time.monotonic() < deadline, "the picture did not change"
            self.page.wait_for_timeout(100)


@pytest.fixture(scope="module")
def browser():
    names = ["chromium", "chromium-browser", "google-chrome", "chrome"]
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        reason = "Chromium was not found: install it, or set CHROMIUM to its path"
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    folder = home / "私の course"
    places = {f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "srgm_teach", "lab", str(folder), "--no-browser"]
    command += ["--port=0", "--expose-app-in-browser"]
    with (home / "log.txt").open("wb") as log:
        process = subprocess.Popen(command, env=os.environ | places, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while not list(Path(home, "RUNTIME").glob("jpserver-*-open.html")):
            assert process.poll() is None and time.monotonic() < deadline, (
                "JupyterLab did not start"
            )
            time.sleep(0.1)
        info = json.loads(next(Path(home, "RUNTIME").glob("jpserver-*.json")).read_bytes())
        yield info["url"], info["token"], folder, home
    finally:
        process.terminate()
        process.wait(60)


@pytest.fixture(scope="module")
def tab(browser, server):
    page, requests = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.set_default_timeout(120_000)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{server[0]}?token={server[1]}")
    page.get_by_role("link", name="Start with lecture 1").wait_for()
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    yield page, requests
    page.close()


@pytest.fixture
def lab(tab, server):
    page, requests = tab
    lab = Lab(page, *server)
    yield lab
    lab.close_all()
    assert not [url for url in requests if not url.startswith((lab.url, "blob:", "data:"))]
