"""Which sheet of a book is which: by its name, or else by its headings."""

from __future__ import annotations

from contextlib import suppress

from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.tables.body import heading_row
from cadenza.formats.tables.cells.names import word
from cadenza.formats.tables.faults import Fault, Faults, some
from cadenza.formats.tables.headings import SHEETS, columns_in, role_of
from cadenza.formats.tables.matrix import matrix_table
from cadenza.formats.tables.sources.files import role_of_file, stem_of
from cadenza.formats.tables.sources.sheet import Book, Sheet, is_empty
from cadenza.formats.tables.table import Table

PROSE = ("readme", "notes", "help", "about", "instructions")
NO_SHEET = Sheet("", [], "records")
MOST_OPENED = 50  # of the sheets whose names say nothing


def tables_of(book: Book, picked: str | None, faults: Faults) -> dict[str, Table]:
    """A table for each role, empty if the book has none. `picked` names that of operations."""
    names = _by_name(book, picked, faults)
    if "operations" not in names and list(book)[:4] == ["Plan", "Orders", "Load", "Summary"]:
        raise FormatError("this is a plan, and not a shop; give it to `check` or to --previous")
    sheets = {role: sheet for role, name in names.items() if (sheet := opened(book, name, faults))}
    rest = [name for name in book if name not in names.values() and word(name) not in PROSE]
    if "operations" not in names and _evident_role(sheets.get("orders", NO_SHEET)) == "operations":
        sheets["operations"], names["operations"] = sheets.pop("orders"), names.pop("orders")
    if (
        len(rest) == 1
        and not names
        and stem_of(rest[0]) == rest[0]
        and (only := opened(book, rest.pop(), faults))
    ):
        sheets["operations"] = only
    elif rest:
        sheets |= _by_content(book, rest, set(names), faults)
    if "operations" not in sheets:
        faults.raise_any()
        is_folder = any(stem_of(name) != name for name in book)
        wanted = "operations.csv" if is_folder else "sheet of operations, with a column 'duration',"
        raise FormatError(f"there is no {wanted} among {some(list(book))}")
    return {role: _table(sheets.get(role, NO_SHEET), role, faults) for role in SHEETS}


def _table(sheet: Sheet, role: str, faults: Faults) -> Table:
    may_be_matrix = role == "changeovers" and _evident_role(sheet) != role
    matrix = matrix_table(sheet, faults) if may_be_matrix else None
    return Table(sheet, role, faults) if matrix is None else matrix


def opened(book: Book, name: str, faults: Faults) -> Sheet | None:
    try:
        return book[name]()
    except FormatError as error:
        label = name if not name or stem_of(name) != name else f"sheet {name}"
        faults.add(Fault(label, error.line, "", error.cause))
        return None


def _by_name(book: Book, picked: str | None, faults: Faults) -> dict[str, str]:
    names: dict[str, str] = {}
    if picked is not None:
        found = [
            name for name in book if name and word(picked) in (word(name), word(stem_of(name)))
        ]
        if not found:
            raise FormatError(f"no sheet is named {quoted(picked)}; there are {some(list(book))}")
        names["operations"] = found[0]
    # A role's own name comes before its synonyms.
    for name in sorted(book, key=lambda name: word(stem_of(name)) not in SHEETS):
        stem = stem_of(name)
        role = role_of_file(name) or role_of(name)
        if role is None or name in names.values():
            continue
        if role not in names:
            names[role] = name
        elif (picked is None or role != "operations") and (
            word(stem_of(names[role])) != role or word(stem) == role
        ):
            cause = f"both {quoted(names[role])} and {quoted(name)} are named as the {role}"
            faults.add(Fault("", None, "", f"{cause}; rename one"))
    return names


def _by_content(book: Book, names: list[str], taken: set[str], faults: Faults) -> dict[str, Sheet]:
    candidates: dict[str, dict[str, Sheet]] = {}
    unused = list(names)
    for name in names[:MOST_OPENED]:
        if stem_of(name) != name:
            continue  # a folder holds other files too, such as plans
        with suppress(FormatError):
            sheet = book[name]()
            if all(map(is_empty, sheet.rows)):
                unused.remove(name)
            elif (role := _evident_role(sheet)) and role not in taken:
                candidates.setdefault(role, {})[name] = sheet
    if len(several := candidates.get("operations", {})) > 1:
        raise FormatError(
            f"the sheets {some(list(map(quoted, several)))} all look like operations; "
            "name one 'operations', or pick it with --instance"
        )
    sheets = {}
    for role, found in candidates.items():
        if len(found) == 1:
            name, sheets[role] = found.popitem()
            unused.remove(name)
            if role != "operations":
                faults.notice(f"{sheets[role].label} is read as the {role}, by its columns")
    if unused:
        free = [role for role in SHEETS if role not in taken and role not in sheets]
        listed = [quoted(name) + _near_miss(word(stem_of(name)), free, faults) for name in unused]
        faults.notice(f"not read, as we know no such sheet: {some(listed)}")
    return sheets


def _near_miss(name: str, known: list[str], faults: Faults) -> str:
    nearest = faults.nearest(name, known)
    return "" if nearest is None else f" (did you mean {nearest!r}?)"


def _evident_role(sheet: Sheet) -> str | None:
    def columns(role: str) -> set[str]:
        return columns_in(sheet.rows[heading_row(sheet, role)], role) if sheet.rows else set()

    if columns("changeovers") >= {"from", "to", "duration"} and "order" not in columns("orders"):
        return "changeovers"
    if "duration" in columns("operations") and len(columns("operations")) > 1:
        return "operations"
    return "machines" if columns("machines") > {"machine"} else None
