"""The plain samples' pages, to be saved again in other arrangements."""
from __future__ import annotations

import io
from typing import Any

from PIL import Image, ImageSequence

from harness import Case, enrolled_study, sample_scans

PLAIN = 'qids-sr16-plain'
# Two pages each: a total of 4; one flag on item 5; a total of 21 with an urgent alert.
MILD, FLAGGED, URGENT = sample_scans(PLAIN)


def pages_of(*files: Any) -> list[Image.Image]:
    pages = []
    for file in files:
        with Image.open(file) as image:
            pages += [page.copy() for page in ImageSequence.Iterator(image)]
    return pages


def tiff(*pages: Image.Image) -> bytes:
    saved = io.BytesIO()
    pages[0].save(saved, 'TIFF', compression='group4', dpi=(200, 200), save_all=True, append_images=pages[1:])
    return saved.getvalue()


def forms_of(export: Any) -> list[tuple[int | None, list[str]]]:
    """Each form's total and pages."""
    return [(form['total'], [place(page) for page in form['pages']]) for form in export['forms']]


def aside_of(export: Any) -> list[tuple[str, str]]:
    return [(place(page), page['reason']) for page in export['set_aside']]


def place(page: Any) -> str:
    return f"{page['file'].removeprefix('inbox/')}:{page['page']}"


class PlainCase(Case):
    """Starts with the plain variant enrolled."""

    def setUp(self) -> None:
        super().setUp()
        self.use(enrolled_study(PLAIN))
