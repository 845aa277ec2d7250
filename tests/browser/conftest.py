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
        self.page.goto(f"{self.url}lab/tree/{path}?reset&token={self.token}")
        self.page.wait_for_function(
            """path => {
                const panel = window.jupyterapp?.shell.currentWidget;
                const kernel = panel?.sessionContext?.session?.kernel;
                return panel?.context?.path === path && kernel?.status === 'idle';
            }""",
            arg=path,
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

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
        yield playwright.chromium.launch(executable_path=path)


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


@pytest.fixture
def lab(browser, server):
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(120_000)
    page, elsewhere = context.new_page(), []
    page.on("request", lambda request: elsewhere.append(request.url))
    yield Lab(page, *server)
    page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
    context.close()
    assert not [url for url in elsewhere if not url.startswith((server[0], "blob:", "data:"))]
