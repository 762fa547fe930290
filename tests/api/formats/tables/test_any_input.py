"""Whatever is done to a table, the readers give a model or their own error."""

import io
import os
import random
import re
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from xml.sax.saxutils import escape

import pytest

import cadenza
from cadenza import FormatError
from cadenza.formats.plans.template import shop_tables, write_workbook
from support.files.samples import read_content
from support.files.sheets import ONE_TABLE

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
JUNK = [
    *["", " ", "-", "*", "|", ";", ",", "0", "-1", "1e999", "9" * 400, "1.500", "0:00", "²", "٣"],
    *["n/a", "#N/A", "yes", "Total", "duration", "A-17", "Saws", "Saw 1|Booth", "Fitters:0", "9 x"],
    *[
        "01/02/2027",
        "13/13/2027",
        "9999-12-31",
        "2199-12-31",
        "2027-03-28 02:30",
        "may",
        "15 mar 9",
    ],
    *[
        "2027-03-01T00:00:01+19:59",
        "mon 0-0",
        "sun",
        "\0",
        "\x1b[2J",
        "\ud800",
        "a\nb",
        "10.",
        "1e5",
    ],
    *[0, -0.0, 1.5, 1e-9, 1e300, 10**400, float("nan"), float("inf"), True, None, [], {}, b"x", 1j],
    *[
        date.min,
        datetime.max,
        datetime(2027, 3, 1, tzinfo=UTC),
        time(),
        timedelta.max,
        timedelta(-1),
    ],
]
ROUNDS = int(os.environ.get("CADENZA_FUZZ_ROUNDS", 300))


def outcome(read):
    try:
        assert len(read().tasks) > 0
    except FormatError as error:
        assert all(line.isprintable() and len(line) < 500 for line in str(error).split("\n"))
        return "error"
    return "model"


def assert_both_occur(outcomes):
    assert min(outcomes.count("model"), outcomes.count("error")) > len(outcomes) / 20


def test_cells_and_headings():
    rng, outcomes = random.Random(1), []
    for _ in range(ROUNDS):
        tables = {k: list(map(list, rows)) for k, rows in shop_tables(date(2027, 3, 1)).items()}
        for _ in range(rng.choice([1, 1, 2, 6])):
            rows = rng.choice(list(tables.values()))
            row, other = rng.choice(rows), rng.choice(rng.choice(list(tables.values())))
            row[rng.randrange(len(row))] = rng.choice(rng.choice([JUNK, other]))
        given = {
            name: [dict(zip(map(str, head), row, strict=True)) for row in rows]
            for name, (head, *rows) in tables.items()
            if name == "operations" or rng.random() < 0.8
        }
        zone = rng.choice([None] * 19 + ["Europe/Berlin"])
        outcomes.append(outcome(lambda: cadenza.from_tables(**given, zone=zone)))  # noqa: B023
    assert_both_occur(outcomes)


def mutated(rng, data, pieces, junk):
    parts = re.findall(pieces, data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, other = rng.randrange(len(parts)), rng.choice(parts)
        parts[at] = rng.choice([rng.choice(junk), other, parts[at] + other, b""])
    return b"".join(parts)


def test_text_files():
    rng = random.Random(2)
    junk = [own.encode(errors="replace") for own in JUNK if isinstance(own, str)]
    junk += [b'"', b"\t", b"\n", b"\x81", b"\xff\xfe"]
    files = (mutated(rng, ONE_TABLE.encode(), rb"\w+|\W", junk) for _ in range(ROUNDS))
    assert_both_occur([outcome(lambda: read_content(data, extension=".csv")) for data in files])  # noqa: B023


def open_document():
    def cell(text):
        value = f'office:value-type="float" office:value="{text}"' if text.isdigit() else ""
        runs = 'table:number-columns-repeated="1" table:number-rows-spanned="1"'
        return (
            f"<table:table-cell {runs} {value}><text:p>{escape(text)}</text:p></table:table-cell>"
        )

    rows = "".join(
        f'<table:table-row table:number-rows-repeated="1">{"".join(map(cell, line.split(",")))}'
        "</table:table-row>"
        for line in ONE_TABLE.splitlines()
    )
    return f'<office:spreadsheet><table:table table:name="a">{rows}</table:table>'.encode()


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_workbooks(kind, tmp_path):
    write_workbook(str(tmp_path / "shop.xlsx"))
    with zipfile.ZipFile(tmp_path / "shop.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    parts = parts if kind == "xlsx" else {"content.xml": open_document()}
    junk = [b"0", b"-1", b"4000000000", b"9" * 30, b"ZZZZ9", b"A0", b"<", b'"', b"&", b"e", b"\xff"]
    rng, outcomes = random.Random(kind), []
    for _ in range(ROUNDS // 2):
        name, file = rng.choice([own for own in parts if not own.startswith("doc")]), io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for own, content in (
                parts | {name: mutated(rng, parts[name], rb"\w+|\W", junk)}
            ).items():
                archive.writestr(own, content)
        data = bytearray(file.getvalue())
        if rng.random() < 0.2:
            data[-rng.randrange(1, 300)] = rng.randrange(256)
        outcomes.append(outcome(lambda: read_content(bytes(data))))  # noqa: B023
    assert_both_occur(outcomes)
