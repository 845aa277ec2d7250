"""start.py's decisions, with the slow steps replaced. `.ci/run` uses the real ones."""

import shutil

import pytest

import start


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The steps taken. Put words in `steps.failing` to make commands with them fail."""

    class Steps(list):
        failing = ()

    def succeeds(*command):
        taken.append("venv" if "venv" in command else "pinned" if "-c" in command else "newest")
        start.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        start.PYTHON.touch()
        if "interrupt" in taken.failing and taken[-1] == "pinned":
            raise KeyboardInterrupt
        return taken[-1] not in taken.failing

    taken = Steps()
    (tmp_path / "jupyter").mkdir()
    for name in start.INPUTS:
        shutil.copy(start.ROOT / name, tmp_path / name)
    for name in ("STAMP", "PYTHON", "VENV", "ROOT"):
        monkeypatch.setattr(start, name, tmp_path / getattr(start, name).relative_to(start.ROOT))
    monkeypatch.setattr(start, "succeeds", succeeds)
    return taken


def test_it_installs_once_and_again_only_for_a_reason(steps):
    for testing in (False, False, True, True, False):
        start.set_up(testing)
    assert steps == ["venv", "pinned", "pinned"]
    (start.ROOT / "constraints.txt").write_text("numpy==9", encoding="utf-8")
    start.set_up(False)
    assert steps[3:] == ["pinned"]


def test_without_wheels_it_says_so_and_takes_the_newest(steps, capsys):
    steps.failing = ["pinned"]
    start.set_up(False)
    assert steps == ["venv", "pinned", "newest"] and "newest versions" in capsys.readouterr().out


def test_an_interrupted_install_begins_again(steps):
    steps.failing = ["interrupt"]
    with pytest.raises(KeyboardInterrupt):
        start.set_up(False)
    steps.failing = []
    start.set_up(False)
    assert steps == ["venv", "pinned", "venv", "pinned"]


def test_failing_to_add_the_test_tools_leaves_the_course_working(steps):
    start.set_up(False)
    steps.failing = ["pinned", "newest"]
    with pytest.raises(SystemExit, match="install failed"):
        start.set_up(True)
    steps.clear()
    start.set_up(False)
    assert steps == []
