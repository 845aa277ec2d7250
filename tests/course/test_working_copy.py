import hashlib
import json

import pytest

import srgm_teach as st
from srgm_teach.course.saving import WIDGET_VIEW, drop_widgets
from srgm_teach.course.working_copy import refresh

NAME = "exercises/01.ipynb"


@pytest.fixture
def course(tmp_path):
    source, copy = tmp_path / "source", tmp_path / "私の copy"
    (source / "exercises").mkdir(parents=True)
    (source / NAME).write_bytes(b"first")
    assert refresh(copy, source).added == [NAME]
    return source, copy


def test_missing_files_return_and_untouched_ones_are_updated(course):
    source, copy = course
    assert list(refresh(copy, source).lines()) == []
    (copy / NAME).unlink()
    assert refresh(copy, source).added == [NAME]
    (source / NAME).write_bytes(b"second")
    assert refresh(copy, source).updated == [NAME] and (copy / NAME).read_bytes() == b"second"


def test_edits_are_never_overwritten(course):
    source, copy = course
    (copy / NAME).write_bytes(b"mine")
    assert list(refresh(copy, source).lines()) == []
    (source / NAME).write_bytes(b"second")
    assert "01.new.ipynb" in next(refresh(copy, source).lines())
    assert list(refresh(copy, source).lines()) == []
    (copy / "exercises/01.new.ipynb").write_bytes(b"mine too")
    (source / NAME).write_bytes(b"third")
    refresh(copy, source)
    files = {path.name: path.read_bytes() for path in (copy / "exercises").iterdir()}
    assert files == {"01.ipynb": b"mine", "01.new.ipynb": b"mine too", "01.new2.ipynb": b"third"}


@pytest.mark.parametrize("manifest", [b"", b"[1]", b'{"format": "x"}', b"\xff"])
def test_a_damaged_manifest_costs_no_work(course, manifest):
    source, copy = course
    (copy / NAME).write_bytes(b"mine")
    (copy / ".srgm-teach.json").write_bytes(manifest)
    refresh(copy, source)
    assert (copy / NAME).read_bytes() == b"mine"


def test_format_1_opens_and_a_later_format_is_refused(course):
    source, copy = course
    (copy / NAME).write_bytes(b"old")
    manifest = {"format": 1, "files": {NAME: hashlib.sha256(b"old").hexdigest()}}
    (copy / ".srgm-teach.json").write_text(json.dumps(manifest), encoding="utf-8")
    assert refresh(copy, source).updated == [NAME]
    (copy / ".srgm-teach.json").write_text('{"format": 2}', encoding="utf-8")
    with pytest.raises(st.DataError, match="newer"):
        refresh(copy, source)


def test_the_originals_are_not_a_working_copy(course):
    with pytest.raises(st.DataError, match="originals"):
        refresh(course[0], course[0])


def test_saving_leaves_other_peoples_widgets_alone():
    ours = {"data": {WIDGET_VIEW: {}, "image/png": "…"}, "metadata": {"srgm_teach": True}}
    theirs = {"data": {WIDGET_VIEW: {}}, "metadata": {}}
    notebook = {"cells": [{"outputs": [ours, theirs]}], "metadata": {"widgets": {}}}
    drop_widgets(notebook)
    assert list(ours["data"]) == ["image/png"] and WIDGET_VIEW in theirs["data"]
    assert "widgets" in notebook["metadata"]
