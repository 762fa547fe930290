"""Files as editors, spreadsheets and other systems save them."""

import io
import re

import pytest

import cadenza
from support.files.samples import SAMPLES, content, read_content

NUMBER = r"(?<![\w.-])(-?\d+)(?=[\s\],}])"
ANY_FILE = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-le without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "markdown fence": lambda text: f"```json\n{text}```\n",
    "decomposed accents": lambda text: text.replace('"équipe":', '"e\u0301quipe":'),
    "key order": lambda text: text.replace('"équipe": 2, "saw": 1', '"saw": 1, "équipe": 2'),
    "ctrl-z": lambda text: text + "\x1a",
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\t\n"),
    "padding": lambda text: "  " + text.replace("\n", " \t\n  "),
    "no final line end": str.rstrip,
    "tabs": lambda text: re.sub(r"(?<=\d) +", "\t", text),
    "3.0": lambda text: re.sub(NUMBER, r"\1.0", text),
    "3e+00": lambda text: re.sub(NUMBER, r"\1.000000e+00", text),
}
TABLES = {
    "title": lambda text: ("Café works, 2nd plan [v2]\n10x10\n" + text).encode("cp1252"),
    "comments": lambda text: "# 9 9\n// 1 2\n" + text.replace("\n", " # 7\n"),
    "no-break spaces": lambda text: re.sub(r"(?<=\d) +", "\xa0", text),
    "minus sign": lambda text: re.sub(r"-(?=\d)", "\N{MINUS SIGN}", text),
    "end mark": lambda text: text + "EOF\n",
}


@pytest.mark.parametrize("form", ANY_FILE | TABLES)
def test_each_form_gives_the_model_of_the_clean_file(form):
    for name, text in SAMPLES.items():
        if form in ANY_FILE or not name.endswith(".json"):
            saved = (ANY_FILE | TABLES)[form](text)
            assert content(read_content(saved)) == content(read_content(text)), name


@pytest.mark.parametrize("separator", [",", ";", ", "])
@pytest.mark.parametrize("name", [n for n in SAMPLES if not n.endswith((".json", ".mm"))])
def test_rows_saved_by_a_spreadsheet(name, separator):
    rows = [line.split() for line in SAMPLES[name].splitlines()]
    saved = "\n".join(separator.join(row + [""] * (20 - len(row))) for row in [*rows, []])
    assert content(read_content(saved)) == content(read_content(SAMPLES[name]))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_content_decides_whatever_the_file_is_called(name, tmp_path, monkeypatch):
    text = SAMPLES[name]
    for called in (name.upper(), "plain", "a.json", "a.fjs", "a.rcp", "a.sm", "a.sch"):
        (tmp_path / called).write_text(text, encoding="utf-8")
        assert content(cadenza.read(tmp_path / called)) == content(read_content(text))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    assert content(cadenza.read("-")) == content(read_content(text))
