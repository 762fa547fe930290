import gc
import random
import re
import subprocess
import sys

import pytest

import cadenza
from cadenza import FormatError
from cadenza.formats.project.writer import dumps
from cadenza.formats.recognition import FORMATS
from cadenza.formats.tables.faults import TableError
from support.files import samples
from support.files.samples import SAMPLES, content, read_content

EDITS = [
    (samples.STANDARD, "1 5 2", "1 -5 2", "line 3: -5 is negative"),
    (samples.STANDARD, "1 5 2", "1 5.5 2", "line 3: '5.5' is not a whole number"),
    (samples.STANDARD, "1 5 2", "1 5.000 2", "line 3: '5.000' may be a decimal or have a thou"),
    (samples.STANDARD, "1 5 2", "1 5,000 2", "line 3: '5,000' may be a decimal or have a thou"),
    (samples.STANDARD, "1 5 2", "1 5_0 2", "line 3: expected a number, found '5_0'"),
    (samples.STANDARD, "1 5 2", "1 nan 2", "line 3: expected a number"),
    (samples.STANDARD, "1 5 2", "1 1e99 2", "line 3: '1e99' is beyond the limit"),
    (samples.STANDARD, "1 5 2", f"1 {10**15 + 1} 2", "line 3: .* is beyond the limit"),
    (samples.STANDARD, "1 5 2", "7 5 2", "line 3: there is no machine 7"),
    (samples.STANDARD, "1 5 2", "3 5 2", "line 3: machines 0 and 3 both appear"),
    (samples.STANDARD, " 2 4\n", " 2\n", "line 2: this job needs at least 6 numbers, but has 5"),
    (samples.STANDARD, " 2 4\n", " 2 4 1\n", "line 2: this job needs 6 numbers, but has 7"),
    (samples.STANDARD, "2 3\n", "3 3\n", "line 3: the header promises 3 jobs, but only 2"),
    (samples.STANDARD, "2 3\n", "1 3\n", "line 3: the header promises 1 jobs, but more"),
    (samples.TAILLARD, "2 3 1", "2 3 3", "line 5: this job visits a machine twice"),
    (samples.FLEXIBLE, "2 1 2 3 2", "2 0 2 3 2", "line 3: an operation .* no machine"),
    (samples.PATTERSON, "3 2 0 1 4", "3 2 0 1 5", "line 5: there is no successor 5"),
    (samples.PATTERSON, "3 2 0 1 4", "3 2 0 1 3", "line 5: task 3 is its own successor"),
    (samples.PROGEN, " [-5]", "", "line 4: task 2 promises 2 successors"),
    (samples.PROGEN, "1 1 4 2", "1 1 -4 2", "line 7: -4 is negative"),
    (samples.PROGEN, "1 1 2 2 3", "1 3 2 2 3", "line 3: .* one mode for each task only"),
    (
        samples.MULTI_MODE,
        "         2     5       1    3\n",
        "",
        "line 26: expected mode 2 of job 2",
    ),
    (samples.MULTI_MODE, "):  4", "):  5", "promises 5 jobs, but PRECEDENCE RELATIONS lists 4"),
    (samples.MULTI_MODE, "duration  R 1  N 1", "duration  N 1  R 1", "line 22: .* 1 R columns"),
    (samples.MULTI_MODE, "0   D", "1   D", "doubly constrained"),
    (samples.PROJECT, '"startup"', '"start_up"', r"tasks\[0\] \('cut'\): .* mean 'startup'\?"),
    (samples.PROJECT, '"lags"', '"Lags"', "unknown key 'Lags'; did you mean 'lags'"),
    (samples.PROJECT, '"saw": 1', '"saws": 1', "unknown resource 'saws' .* did you mean 'saw'"),
    (samples.PROJECT, '"saw": 1', '"saw": 1, "saw": 2', "the key 'saw' appears twice"),
    (samples.PROJECT, '"name": "oil"', '"name": "cut"', "the name 'cut' is used twice"),
    (samples.PROJECT, '"to": "oil"', '"to": "oils"', r"precedences\[0\] .* unknown task 'oils'"),
    (samples.PROJECT, '"duration": 6', '"duration": -6', "'duration' must be at least 0, not -6"),
    (samples.PROJECT, '"duration": 6', '"duration": true', "a whole number, not true"),
    (samples.PROJECT, '"duration": 6', '"duration": "6"', "a whole number, not the text '6'"),
    (samples.PROJECT, '"duration": 6', '"duration": NaN', "a whole number, not nan"),
    (samples.PROJECT, '"duration": 6', '"duration": 6.00000000000000001', "a whole number"),
    (samples.PROJECT, '"duration": 6, ', "", "'duration' is missing"),
    (samples.PROJECT, '"duration": 1,', '"duration": 1, "release": 2,', r"modes\[1\]: unknown key"),
    (samples.PROJECT, '"release": 1', '"duration": 1', "'duration' belongs in each mode"),
    (samples.PROJECT, '"startup": 1', '"startup": 0', "startup must be at least 1"),
    (samples.PROJECT, "[5, 7]", "[7, 5]", "calendar 'five-day': .* ends before it starts"),
    (
        samples.PROJECT,
        '"horizon": 40',
        '"version": 3',
        "'version' is 3, so a newer Cadenza wrote this file",
    ),
    (samples.PROJECT, '"gap": 1}', '"gap": 1,}', "line 12: .* no comma before a closing bracket"),
    (samples.PROJECT, "40,", "40, // days", "line 1: .* JSON has no comments"),
]


@pytest.mark.parametrize(("text", "old", "new", "message"), EDITS, ids=[edit[3] for edit in EDITS])
def test_an_error_names_the_file_the_place_and_the_cause(text, old, new, message, tmp_path):
    assert text.count(old) == 1
    path = tmp_path / "plan"
    path.write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(FormatError, match=message) as caught:
        cadenza.read(path)
    assert str(caught.value).startswith(str(path))
    assert gc.isenabled()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b"hello\n", "no line of numbers"),
        (b"PK\x03\x04abc", "zip archive"),
        (b"abc\0defghijk", "not a text file"),
        (b"1 1\n\x81", "line 2: .* save it as UTF-8"),
        ("1 1\n0 3".encode("utf-16")[:-1], "not valid UTF-16"),
        (b"[{}]", "must be an object"),
    ],
)
def test_what_is_no_scheduling_file(data, message):
    with pytest.raises(FormatError, match=message):
        read_content(data)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_cut_off_anywhere_is_refused_or_still_whole(name):
    text = SAMPLES[name]
    whole, refused = content(read_content(text)), 0
    for length in range(len(text)):
        try:
            assert content(read_content(text[:length])) == whole, text[:length]
        except FormatError:
            refused += 1
    assert refused > len(text) * 0.9


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith(".json")])
def test_a_lost_number_or_line_never_gives_another_model(name):
    text = SAMPLES[name]
    whole, refused = content(read_content(text)), 0
    for part in [*re.finditer(r"-?\d+(\.\d+)?", text), *re.finditer(r".*\n", text)]:
        damaged = text[: part.start()] + text[part.end() :]
        try:
            assert content(read_content(damaged)) == whole, damaged
        except FormatError:
            refused += 1
    assert refused > 10


JUNK = [
    *[
        "0",
        "1",
        "2",
        "7",
        "-1",
        "1e9",
        "3.5",
        "1,5",
        "999999999999999",
        "1e999",
        "²",
        "٣",
        "x",
        "#",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        ":",
        "\\",
    ],
    *['"', "null", "true", "[]", "{}", '"cut"', '"\\ud800"', "9" * 5000, "Times", "Machines"],
    *["\n", " ", "", "\0", "\x1b[31m", "\ninstance a\n", "\u2028", "1e99999999999999999999"],
]


def mutated(rng, text):
    parts = re.findall(r'"[^"\n]*"|[\w.-]+|\s+|.', text)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, other = rng.randrange(len(parts)), rng.choice(parts)
        parts[at] = rng.choice([rng.choice(JUNK), other, parts[at] + other, ""])
    data = bytearray("".join(parts).encode(rng.choice(["utf-8"] * 9 + ["utf-16"])))
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


@pytest.mark.parametrize("name", SAMPLES)
def test_any_input_gives_a_model_or_our_own_error(name):
    rng, models, errors = random.Random(name), 0, 0
    for _ in range(1500):
        format = rng.choice(FORMATS) if rng.random() < 0.2 else None
        try:
            model = read_content(mutated(rng, SAMPLES[name]), format)
        except FormatError as error:
            lines = str(error).split("\n") if isinstance(error, TableError) else [str(error)]
            assert all(line.isprintable() and len(line) < 400 for line in lines)
            errors += 1
        else:
            assert content(read_content(dumps(model._data)))[:3] == content(model)[:3]
            models += 1
    assert models > 20 and errors > 500


OVERSIZED = """
import os, resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
if "asan" not in os.environ.get("LD_PRELOAD", ""):  # ASan reserves terabytes
    resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
import cadenza
for path in sys.argv[1:]:
    try:
        cadenza.read(path)
    except cadenza.FormatError as error:
        print(error.cause)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")
def test_files_past_the_limits_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    cases = {
        "1000000000 10\n0 1\n": "limit of 1,000,000",
        "1000 1000\n0 1\n": "promises 1,000 jobs",
        "1 1000000000 1\n1 1 1 1\n": "limit of 100,000",
        "1 1 1\n999999999999 1 1 1\n": "limit of 1,000,000",
        "1 1 1\n1 999999999999 1 1\n": "needs at least",
        "1000000000 1 0 0\n0 1 1 1 [0]\n": "limit of 1,000,000",
        samples.MULTI_MODE.replace("):  4", "):  1000000000"): "limit of 1,000,000",
        samples.MULTI_MODE.replace("   2        2", "   2        999999999999"): "expected mode 3",
        '{"tasks": ' + "[" * 1_000_000: "nested deeper",
        '{"tasks": ' + "[" * 17 + "]" * 17 + "}": "nested deeper",
        '{"horizon": 1e999999999, "tasks": []}': "beyond the limit",
        '{"horizon": ' + "9" * 1_000_000 + "}": "beyond the limit",
        "1 1\n0 " + "9" * 1_000_000: "beyond the limit",
        "1 1" + "\n" * 5_000_000: "2,100,000 lines",
        "1 1\n" + "0 " * 25_000_000: "line is longer",
        "instance" + " " * 200_000 + "a b\n" + "\n" * 200_000 + "//\n" * 200_000: "no line of",
    }
    paths = [tmp_path / str(index) for index in range(len(cases) + 1)]
    for path, text in zip(paths, cases, strict=False):
        path.write_text(text)
    with paths[-1].open("wb") as sparse:
        sparse.truncate(2 << 30)
    output = subprocess.check_output([sys.executable, "-c", OVERSIZED, *paths], text=True)
    for line, expected in zip(output.splitlines(), [*cases.values(), "64 MB"], strict=True):
        assert expected in line
