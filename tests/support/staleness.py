"""Tells whether the installed package was built from the source as it is now."""

from importlib.machinery import EXTENSION_SUFFIXES

FOLDERS = {"api": "", "kernel": "kernel", "constraints": "constraints", "search": "search"}


def stale_files(root, package):
    """The sources under `root` that the `package` folder lacks, or holds in an older form."""
    compiled = any(package.glob(f"kernel/*{EXTENSION_SUFFIXES[0]}"))
    stale = []
    for layer, folder in FOLDERS.items():
        for source in sorted((root / layer).rglob("*.py")):
            installed = package / folder / source.relative_to(root / layer)
            header, library = (
                source.with_suffix(".pxd"),
                installed.with_suffix(EXTENSION_SUFFIXES[0]),
            )
            if compiled and header.exists():
                changed = max(source.stat().st_mtime, header.stat().st_mtime)
                fresh = library.exists() and library.stat().st_mtime >= changed
            else:
                fresh = installed.exists() and installed.read_bytes() == source.read_bytes()
            if not fresh:
                stale.append(source.relative_to(root))
    return stale
