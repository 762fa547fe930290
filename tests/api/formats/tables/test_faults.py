"""What is wrong is refused by place and cause, and what is doubtful gets a notice."""

import pickle
import zipfile

import pytest

import cadenza
from cadenza import FormatError
from support.files.sheets import ONE_TABLE, rows_of, save_folder, save_workbook, shop

MACHINES = "machine,capacity\nSaw 1,\nSaw 2,\nSander,\nCrew,2"
EDITS = [
    ("1:30", "soon", r"row 3, column D \(duration\): expected a length of time .* 'soon'"),
    ("1:30", "", r"row 3, column D \(duration\): the cell is empty"),
    ("1:30", "1,5 h", "row 3: it has 9 cells under 8 headings"),
    ("1:30", "1.500", "--decimal point or --decimal comma"),
    ("1:30", '"1:30', "row 3: a quotation mark is unpaired"),
    ("Sander,1:30", "#REF!,1:30", r"row 3, column C \(machine\): the cell holds the error #REF!"),
    ("Saw 1,30", '"Saw 1, Saw 2",30', r"row 4, .* write \| between alternatives"),
    ("2027-03-15", "46461", r"row 4, column F \(due\): this is no date"),
    ("2027-03-15", "2027-02-30", "row 4, .* is not a date"),
    ("02,2027-03-15", "02 25:00,2027-03-15", r"row 4, column E \(release\)"),
    ("2027-03-02,2027-03-15", "13/03/2027,03/15/2027", "'03/15/2027' is month-first, but '13/03"),
    ("1:30,,,,", "1:30,,2027-03-04,,", "row 3, .* row 2 gives order 'A-17' another due date"),
    (",2,oak", ",-2,oak", r"row 2, column G \(weight\): '-2' is negative"),
    ("007,sand", ",sand", r"row 5, column A \(order\): the cell is empty"),
    ("duration", "durration", "there is no column 'duration'; is it 'durration'"),
    ("duration", "Duration (shifts)", "'shifts' is no unit"),
    ("weight", "Due", r"column F \(due\): column G \(Due\) gives the due too"),
    ("15,,pine", "15T10:00+01:00,,pine\nB,,M,1,2027-03-02 10:00Z", "several offsets .* --zone"),
]


@pytest.mark.parametrize(("old", "new", "message"), EDITS, ids=[edit[1] for edit in EDITS])
def test_a_fault_is_named_with_its_place(old, new, message, tmp_path):
    assert ONE_TABLE.count(old) == 1
    path = tmp_path / "shop.csv"
    path.write_text(ONE_TABLE.replace(old, new))
    with pytest.raises(FormatError, match=message) as caught:
        cadenza.read(path)
    assert str(caught.value).startswith(f"{path}: ") and " errors\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("operations", "sheets", "message"),
    [
        ("machine,duration\nSandr,5", {"machines": MACHINES}, "not on the sheet .* mean 'Sander'"),
        ("machine,duration\nSaw 3,5", {"machines": MACHINES}, "'Saw 3' is not on the sheet"),
        ("mashine,duration\nSaw 1,5", {"machines": MACHINES}, "note: .*mean 'machine'"),
        ("place,duration\nSaw 1,5", {"machines": MACHINES}, "no column 'machine'"),
        ("machine,duration\nM,5", {"machines": "machine\nM\nm"}, "'m' is in row 1 too"),
        ("machine,duration\nM,5", {"machines": "machine,group\nM,\nN,M"}, "name of a machine too"),
        ("machine,duration\nM,5", {"machines": "machine,capacity (h)\nM,8"}, "hours go under"),
        ("order,machine,duration\na,M,5\n,,5", {}, "row 2: it names no order"),
        ("also needs,duration\nCrew:2,5", {}, "needs a sheet of machines"),
        ("order,duration\n7,5", {"orders": "order,due\n007,9"}, "no operation is of order '007'"),
        ("order,duration,due\na,5,8", {"orders": "order,due\na,9"}, "orders gives .* another due"),
        ("task,duration,after\na,1,b\nb,1,a", {}, "wait for each other in a circle"),
        ("task,duration,after\ncut,1,\nsand,1,cutt", {}, "no operation or order 'cutt'; did you"),
        ("order,task,duration,after\na,x,1,\nb,x,1,\nc,y,1,x", {}, "may mean any of 'a x', 'b x'"),
        ("order,step,duration\na,1,5\na,,5", {}, "row 2, column step: the cell is empty"),
        ("order,step,duration,family\na,1,5,x\na,1,5,y", {}, "same step, but another family"),
        ("step,duration\n1,5", {}, "add a column 'order'"),
        ("duration (h),due\n1,8", {}, "may be minutes, or in the unit of the durations"),
        ("duration,due\n1,46461", {}, "dates that have lost their format"),
        ("duration,release,deadline\n1,2027-03-05,2027-03-01", {}, "before the plan starts"),
        ("machine,duration\nM,5", {"closed": "from,to\n9,3"}, "does not end after it starts"),
        ("machine,duration\nM,5", {"closed": "from,to,machine\n1,3,N"}, "no operation's machine"),
        ("duration\n5", {"changeovers": "from,to,duration\na,b,1\na,b,2"}, "row 1 gives another"),
        (
            "machine,duration\nCrew,5",
            {"machines": MACHINES, "changeovers": "from,to,duration,machine\na,b,1,Crew"},
            "'Crew' does 2 things at a time",
        ),
        ("duration\n5", {"options": {"objective": "makespam"}}, "did you mean 'makespan'"),
        ("duration\n5", {"options": {"objective": "lateness"}}, "needs due dates"),
        ("duration\n5", {"options": {"start": "soon"}}, "--start: expected a date"),
        (ONE_TABLE, {"options": {"zone": "Berlin"}}, "unknown time zone"),
        (
            "duration,release\n5,2027-03-28 02:30",
            {"options": {"zone": "Europe/Berlin"}},
            "row 1, column release: .* the clocks skip it",
        ),
    ],
)
def test_faults_between_rows_and_sheets(operations, sheets, message):
    with pytest.raises(FormatError, match=message):
        shop(operations, **sheets)


def test_all_faults_come_at_once(tmp_path):
    operations = rows_of(ONE_TABLE.replace("1:30", "x").replace("Saw 1,30", "Saw 9,-1"))
    machines = [["Machines"], [], ["machine", "shifts"], ["Saw 1", "mon 6"], ["Saw 2"], ["Sander"]]
    tables = {"operations": operations, "machines": machines}
    places = [
        "machines{}, row 4, column B (shifts)",
        "operations{}, row 3, column D (duration)",
        "operations{}, row 4, column C (machine)",
        "operations{}, row 4, column D (duration)",
    ]
    for path, label in [
        (save_workbook(tmp_path / "shop.xlsx", tables), lambda place: "sheet " + place.format("")),
        (save_folder(tmp_path / "shop", tables), lambda place: place.format(".csv")),
    ]:
        with pytest.raises(FormatError) as caught:
            cadenza.read(path)
        heading, *lines = str(pickle.loads(pickle.dumps(caught.value))).split("\n  ")
        assert heading == f"{path}: 4 errors"
        assert sorted(line.partition(": ")[0] for line in lines) == list(map(label, places))


def test_a_flood_of_faults_is_cut_but_hides_no_column():
    with pytest.raises(FormatError) as caught:
        shop("duration,weight\n" + "x,1\n" * 2000 + "1,y")
    lines = str(caught.value).split("\n  ")
    assert lines[0] == "2,001 errors" and len(lines) < 600
    assert "row 2001, column weight" in lines[-2] and lines[-1].endswith("more")


@pytest.mark.parametrize(
    ("operations", "sheets", "notice"),
    [
        (
            "duration,Colour,deu date\n5,red,9",
            {},
            r"plan: 'deu date' \(did you mean 'due'\?\), 'Colour'",
        ),
        ("duration,Weight (kg)\n5,1.5", {}, r"carried through to the plan: 'Weight \(kg\)'"),
        ("machine,duration\nM,0", {}, "row 1: the duration is 0"),
        ("order,operation,duration\na,20,5\na,10,5", {}, "row 2: .* head them 'step'"),
        ("order,duration (h),wait\na,1,2\na,1,", {}, "row 1: 'wait' is read in minutes"),
        ("duration,release,due\n1,2027-03-01,27.03.15", {}, "over a year before"),
        ("order,task,duration\na,cut,5\na Total,,5", {}, "row 2: left out, as a row of totals"),
        ("duration,deu,Start date\n1,1,1", {}, "'deu' .*'due'.*'Start date' .*'release'"),
        ("duration,Setup time (min)\n1,1", {}, "add it to the duration"),
        ("order,machin,duration\na,M,5", {}, "without 'machine', no operation needs one"),
        ("duration,due\n5,2027-03-01 00:00\n5,2027-03-01", {}, "row 1: 'due' is at 00:00"),
        ("order,step,task,duration\na,1,cut,5\nTotal,1,,5", {}, "as a row of totals"),
        ("lot,duration\n1,5", {}, "'lot' is read as 'order'"),
        ("order,duration,family\na,1,x\na,1,", {"changeovers": "from,to,time\n*,*,1"}, "only this"),
        ("duration,Priority\n5,1", {}, "did you mean 'weight'"),
        ("machine,duration\nSander,1\nSander,1\nSandr,1", {}, "row 3: .* did you mean 'Sander'"),
        ("machine,duration\nM,1\n,1", {}, "row 2: no machine is given"),
        ("order,duration\na,1\nb,1", {"orders": "order\na"}, "row 2: the order is not on orders"),
        ("order,duration,wait\na,1,\na,1,5", {}, "row 2: 'wait' is the time after"),
        ("order,task,duration\na,cut,1\na,cut,2", {}, "alternatives need one 'step'"),
        ("duration,due,weight\n1,0,1.5\n1,0,", {}, "multiplied by 2"),
        ("duration,family\n1,white", {"changeovers": "from,to,time\nwhit,red,1"}, "mean 'white'"),
        (
            "duration,family\n1,white\n1,wite",
            {"changeovers": "from,to,time\nwhite,red,1"},
            "no changeover names the family 'wite'",
        ),
    ],
)
def test_what_is_doubtful_gets_one_notice(operations, sheets, notice):
    with pytest.warns(UserWarning, match=notice) as caught:
        shop(operations, **sheets)
    assert len(caught) == 1 and caught[0].filename.endswith("sheets.py")


def test_sheets_that_are_not_clear(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", dict.fromkeys(["May", "June"], rows_of(ONE_TABLE)))
    with pytest.raises(FormatError, match=r"'May', 'June' all look like operations.*--instance"):
        cadenza.read(path)
    with pytest.warns(UserWarning, match="not read.*'May'"):
        assert len(cadenza.read(path, instance="june").tasks) == 4
    tables = {"operations": rows_of(ONE_TABLE), "closd": [["from"], ["2027-03-01"]]}
    with pytest.warns(UserWarning, match="'closd' .did you mean 'closed'"):
        cadenza.read(save_workbook(path, tables))
    with pytest.raises(FormatError, match=r"there is no operations\.csv among orders\.csv"):
        cadenza.read(save_folder(tmp_path / "shop", {"orders": [["order"], ["a"]]}))


def test_hidden_rows_and_a_title_with_a_unit_get_notices(tmp_path):
    def hide(book):
        book["operations"].row_dimensions[4].hidden = True

    tables = {"operations": [["All times in hours"], *rows_of(ONE_TABLE)]}
    with pytest.warns(UserWarning) as notices:
        assert len(cadenza.read(save_workbook(tmp_path / "a.xlsx", tables, hide)).tasks) == 4
    hidden, title = (str(notice.message) for notice in notices)
    assert "hidden rows" in hidden and "speaks of 'hours'" in title


def test_files_past_the_limits_are_refused(tmp_path):
    def refusal(path):
        with pytest.raises(FormatError) as caught:
            cadenza.read(path)
        return caught.value.cause

    def zipped(name, content):
        with zipfile.ZipFile(
            tmp_path / "zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive:
            archive.writestr(name, content)
        return tmp_path / "zip"

    def far_cell(row, column):
        def finish(book):
            book["operations"].cell(row, column, "x")

        return save_workbook(tmp_path / "a.xlsx", {"operations": rows_of(ONE_TABLE)}, finish)

    assert "limit of 500,000 rows" in refusal(far_cell(1_048_576, 1))
    assert "limit of 1,000" in refusal(far_cell(9, 16_384))
    assert "limit of 10,000,000 cells" in refusal(far_cell(90_000, 900))
    assert "limit of 256 MB" in refusal(zipped("xl/workbook.xml", bytes(257 << 20)))
    assert "not a .xlsx or .ods workbook" in refusal(zipped("a.txt", "text"))
    repeated = (
        '<office:spreadsheet><table:table table:name="a">'
        '<table:table-row table:number-rows-repeated="900000000">'
        "<table:table-cell><text:p>x</text:p></table:table-cell></table:table-row></table:table>"
    )
    assert "limit of 500,000 rows" in refusal(zipped("content.xml", repeated))
    (tmp_path / "a.csv").write_text("order,duration\n" + "a,1\n" * 600_000)
    assert "limit of 500,000 rows" in refusal(tmp_path / "a.csv")
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    assert "save it as a plain .xlsx" in refusal(tmp_path / "a.xls")


def test_arguments_of_the_wrong_type():
    for operations in ("shop.csv", [["duration"], [5]], None):
        with pytest.raises(TypeError, match="operations must be a"):
            cadenza.from_tables(operations)
