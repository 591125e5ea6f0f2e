import json

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.figure import Figure

from csatlab.plots import fonts
from csatlab.report.files import write_sections
from csatlab.report.section import Plot, Section

NAME = "満足"


@pytest.fixture(autouse=True)
def fresh_search():
    fonts.fallbacks.cache_clear()
    yield
    fonts.fallbacks.cache_clear()


def font_of_triangles(path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 800))
    pen.lineTo((1000, 0))
    pen.closePath()
    builder, glyph = FontBuilder(1000), pen.glyph()
    builder.setupGlyphOrder([".notdef", "triangle"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, NAME), "triangle"))
    builder.setupGlyf({".notdef": glyph, "triangle": glyph})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "triangle": (1000, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Tri"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def written(folder, installed, monkeypatch):
    def draw():
        figure = Figure(figsize=(1, 1), layout="none")
        figure.text(0.1, 0.5, NAME)
        return figure

    fonts.fallbacks.cache_clear()
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", lambda: installed)
    write_sections([Section("", "", [Plot("a", "A", draw)])], folder / "a.json", "", False)
    note = json.loads((folder / "a.json").read_text("utf-8"))[0]["exhibits"][0]["note"]
    return note, (folder / "figures/a.png").read_bytes()


def test_an_installed_font_is_used_or_the_note_says_that_there_is_none(tmp_path, monkeypatch):
    (tmp_path / "broken.ttf").write_text("no font")
    installed = [str(tmp_path / "broken.ttf")]
    note, boxes = written(tmp_path, installed, monkeypatch)
    assert "No font installed" in note
    assert NAME[0] in note
    installed.append(font_of_triangles(tmp_path / "triangles.ttf"))
    note, drawn = written(tmp_path, installed, monkeypatch)
    assert note == ""
    assert drawn != boxes
