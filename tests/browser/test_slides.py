import os
from pathlib import Path

import pytest
from notebook_tools import LECTURES, cells_of

SLIDE = """() => {
    const shown = [...document.querySelectorAll('.jp-Cell.jp-deck-mod-onscreen')];
    const boxes = shown.map(cell => cell.getBoundingClientRect());
    const inside = shown.flatMap(cell => [...cell.querySelectorAll(
        '.cm-scroller, .jp-OutputArea-output, .jp-MarkdownOutput, mjx-math, table, img')]);
    return {
        title: shown[0].innerText.split('\\n')[0],
        top: Math.min(...boxes.map(box => box.top)),
        bottom: Math.max(...boxes.map(box => box.bottom)),
        too_wide: inside.some(part => part.offsetParent && (
            part.getBoundingClientRect().right > innerWidth
            || (part.clientWidth && part.scrollWidth > part.clientWidth + 2))),
        raw_maths: shown.some(cell => cell.querySelector('mjx-merror')
            || cell.querySelector('.jp-MarkdownOutput')?.innerText.includes('$')),
    };
}"""
ACTIVE = "window.jupyterapp.shell.currentWidget.content.activeCellIndex"


@pytest.fixture
def present(lab):
    def start(name):
        lab.open(f"lectures/{name}")
        lab.run_all()
        lab.page.evaluate(f"{ACTIVE} = 0")
        lab.page.locator("[data-command='deck:start'], [data-command='deck:toggle']").first.click()
        lab.page.wait_for_selector(".jp-Deck .jp-deck-mod-onscreen")

    yield start
    lab.command("deck:stop")


def press(lab, key, until):
    lab.page.keyboard.press(key)
    lab.page.wait_for_function(f"{ACTIVE} === {until}", timeout=20_000)


def kinds_of(path):
    return [cell["metadata"]["slideshow"]["slide_type"] for cell in cells_of(path)]


def stops_of(path):
    return [i for i, kind in enumerate(kinds_of(path)) if kind in ("slide", "fragment")]


@pytest.mark.parametrize("path", LECTURES, ids=lambda path: path.stem)
def test_every_slide_fits_the_screen(lab, present, path):
    present(path.name)
    troubles, kinds, stops = [], kinds_of(path), stops_of(path)
    for stop in stops:
        if stop:
            press(lab, "PageDown", until=stop)
        if stop + 1 in stops and kinds[stop + 1] == "fragment":
            continue  # the slide is not complete yet
        slide = lab.page.evaluate(SLIDE)
        if slide["top"] < 0 or slide["bottom"] > 720 or slide["too_wide"] or slide["raw_maths"]:
            troubles.append(slide)
        if folder := os.environ.get("SLIDE_PICTURES"):
            lab.page.wait_for_timeout(150)
            lab.page.screenshot(path=Path(folder, f"{path.stem}-{stop:02}.png"))
    assert not troubles, "\n".join(map(str, troubles))


def test_a_slider_moves_inside_a_slide_and_the_clicker_still_works(lab, present):
    path = LECTURES[4]
    present(path.name)
    handles = lab.page.locator(".jp-deck-mod-visible .noUi-handle")
    stops = stops_of(path)
    for at, stop in enumerate(stops[1:], 1):  # noqa: B007
        press(lab, "PageDown", until=stop)
        if handles.count():
            break
    picture = lab.page.locator(".jp-deck-mod-onscreen img.widget-image")
    before = lab.pixels(picture)
    lab.drag(handles.first, -80)
    lab.wait_for_new_pixels(picture, before)
    press(lab, "PageDown", until=stops[at + 1])
    press(lab, "PageUp", until=stops[at])
