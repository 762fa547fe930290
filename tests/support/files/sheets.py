"""The sample joinery's tables, ways to save tables, and a plain view of a shop to compare with."""

import csv
import io
import shutil
import subprocess
import warnings

import openpyxl

import cadenza
from support.files.samples import ROOT
from support.tools import missing

JOINERY = ROOT / "examples" / "joinery"
ONE_TABLE = """\
order,operation,machine,duration,release,due,weight,family
A-17,cut,Saw 1|Saw 2,45,2027-03-01,2027-03-03 16:00,2,oak
A-17,sand,Sander,1:30,,,,oak
007,cut,Saw 1,30,2027-03-02,2027-03-15,,pine
007,sand,Sander,60,,,,pine
"""


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def joinery():
    """Rows of text by sheet, the headings first."""
    return {path.stem: rows_of(path.read_text("utf-8")) for path in sorted(JOINERY.glob("*.csv"))}


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def shop(operations, *, options=None, **sheets):
    """A model from CSV texts."""
    tables = {name: records(text) for name, text in sheets.items()}
    return cadenza.from_tables(records(operations), **tables, **(options or {}))


def as_text(rows, separator=",", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def save_folder(folder, tables, separator=",", encoding="utf-8", extension=".csv", **dialect):
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        (folder / (name + extension)).write_bytes(
            as_text(rows, separator, **dialect).encode(encoding)
        )
    return folder


def save_workbook(path, tables, finish=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if finish is not None:
        finish(book)
    book.save(path)
    return path


def read_quietly(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return cadenza.read(path, **options)


def meaning(model):
    """All that decides a shop's plan, with names in lower case."""
    data = model._data
    tasks = [
        (t.name, t.modes, t.release, t.due, t.deadline, t.weight, t.family, t.job)
        for t in data.tasks
    ]
    setups = [
        (r.name, sorted(s.table.times.items()), s.table.default) for r, s in data.setups.items()
    ]
    resources = [
        (r.name, r.capacity, r.calendar and r.calendar.__reduce__()) for r in data.resources
    ]
    parts = [data.timeline, *tasks, *setups, *resources, *(c.name for c in data.constraints)]
    return [repr(part).lower() for part in [*parts, data.objectives]]


def resaved_by_libreoffice(paths, kind, folder):
    """The files as LibreOffice saves them after opening them."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        missing("LibreOffice is not installed: there is no soffice on the PATH")
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{kind}" for path in paths]
