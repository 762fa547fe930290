"""Names in a matplotlib figure: as plain text, in fonts that have their letters."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from cadenza.charts.style import UNPRINTABLE

LONGEST = 32  # letters of a name


def label(name: str) -> str:
    """A name on one short line. Control characters would spoil an SVG file."""
    shown = " ".join(UNPRINTABLE.sub("?", name).split())
    return shown if len(shown) <= LONGEST else f"{shown[: LONGEST - 11]}…{shown[-10:]}"


class Lettering:
    """The user's own fonts, followed by any installed ones that the names need."""

    def __init__(self, names: Iterable[str]) -> None:
        self.families: list[str] = list(matplotlib.rcParams["font.family"])
        self._widths: dict[str, float] = {}
        missing = {ord(letter) for name in names for letter in label(name) if ord(letter) > 127}
        for family in self.families if missing else ():
            missing -= _letters(font_manager.findfont(FontProperties(family=[family])))
        for family, path in _installed() if missing else ():
            if missing and (found := missing & _letters(path)):
                self.families.append(family)
                missing -= found
        if missing:
            some = "".join(map(chr, sorted(missing)[:5]))
            advice = "install one such as Noto Sans CJK, or save the plan as .html"
            warnings.warn(f"matplotlib has no font with the letters {some}; {advice}", stacklevel=2)

    def style(self, size: float) -> dict[str, Any]:
        """The keywords for a text."""
        return {"fontfamily": self.families, "fontsize": size, "parse_math": False}

    def width(self, text: str, size: float) -> float:
        """In points, and letter by letter, which is quick and leaves out only the kerning."""
        for letter in set(text).difference(self._widths):
            font = FontProperties(family=self.families, size=100)
            with no_glyph_warnings():
                alone, twice = (
                    text_to_path.get_text_width_height_descent(f"|{letter * n}|", font, False)[0]
                    for n in (1, 2)
                )
            self._widths[letter] = (twice - alone) / 100
        return size * sum(map(self._widths.__getitem__, text))


@contextmanager
def no_glyph_warnings() -> Iterator[None]:
    """matplotlib warns for each missing letter, and `Lettering` has done so once for all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield


def _installed() -> list[tuple[str, str]]:
    """The upright families with a file of each, the sans-serif ones first."""
    fonts = [
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight in (400, "normal", "regular")
    ]
    # The Last Resort font has a box for every letter.
    paths = {font.name: font.fname for font in fonts if not font.name.startswith("Last")}
    return sorted(paths.items(), key=lambda each: ("Sans" not in each[0], "Mono" in each[0], each))


@cache
def _letters(path: str) -> frozenset[int]:
    with suppress(OSError, RuntimeError):  # a font that is gone or broken
        return frozenset(font_manager.get_font(path).get_charmap())
    return frozenset()
