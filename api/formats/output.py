"""Output files that are replaced only once the new one is whole."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterator


def check_writable(path: str) -> None:
    """Raise now the OSError that writing `path` would raise later."""
    if not _is_stream(path):
        os.remove(_draft(path))


@contextlib.contextmanager
def replacing(path: str) -> Iterator[str]:
    """Yield the path of a draft, which takes the place of `path` if the block succeeds."""
    if _is_stream(path):
        yield path
        return
    draft, target = _draft(path), os.path.realpath(path)
    try:
        yield draft
        with open(draft, "rb+") as file:
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.remove(draft)
        raise


def write_text(path: str, text: str) -> None:
    with replacing(path) as draft, open(draft, "w", encoding="utf-8", newline="") as file:
        file.write(text)


def _is_stream(path: str) -> bool:
    """A pipe or a device is written to, never replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _draft(path: str) -> str:
    """Create an empty file beside the target, with its extension, and return its path."""
    target = os.path.realpath(path)
    if os.path.isdir(target) or not os.path.basename(path):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    name = f".cadenza-{os.urandom(6).hex()}{os.path.splitext(path)[1]}"
    draft = os.path.join(os.path.dirname(target), name)
    try:
        with contextlib.suppress(FileNotFoundError):
            os.stat(target)  # fails on a name that the file system cannot hold
        open(draft, "xb").close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    return draft
