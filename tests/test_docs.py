"""Every Python block of the manual runs and asserts its answer, and every link leads somewhere."""

import re
from pathlib import Path

import pytest

import cadenza

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def named(page):
    return page.name


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=named
)
def test_code_blocks_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text, names = page.read_text("utf-8"), {"__name__": "manual"}
    for block in BLOCK.finditer(text):
        blank_lines = "\n" * text.count("\n", 0, block.start(1))  # so that tracebacks are right
        assert "assert " in block[1]
        exec(compile(blank_lines + block[1], str(page), "exec"), names)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    links = [
        (page, *link.partition("#")[::2])
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text("utf-8"))
    ]
    assert links
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), f"{page.name} links to {file}"
        assert not anchor or anchor in anchors(target), f"{page.name} links to {file}#{anchor}"


def test_the_source_files_that_the_pages_name_exist():
    folders = "api", "benchmarks", "constraints", "examples", "kernel", "search", "tests"
    paths = [path for folder in folders for path in ROOT.glob(f"{folder}/**/*.py")]
    known = {path.as_posix() for path in paths}
    known |= {f"{folder.as_posix()}/" for path in paths for folder in path.parents}
    mentions = {
        (page.name, name)
        for page in PAGES
        for name in re.findall(r"`(\w[\w/]*(?:\.py|/))`", page.read_text("utf-8"))
    }
    assert mentions
    for page, name in mentions:
        assert any(path.endswith(f"/{name}") for path in known), f"{page} names {name}"


@pytest.mark.parametrize("name", cadenza.__all__)
def test_the_reference_has_every_public_name(name):
    words = set(re.findall(r"\w+", (ROOT / "docs/api.md").read_text("utf-8")))
    own = [kind for kind in getattr(getattr(cadenza, name), "__mro__", ()) if is_ours(kind)]
    members = {member for kind in own for member in vars(kind) if not member.startswith("_")}
    assert {name, *members} - words == set()


def is_ours(kind):
    return kind.__module__.startswith("cadenza")
