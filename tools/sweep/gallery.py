"""Upright crops of the misses, as a web page and as contact sheets."""
import functools
import html
import io
import math
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw

from sweep.judge import UNREAD, Item, Outcome

MOST_SHOWN = 400
CELL = (480, 260)
SHEET_COLUMNS, SHEET_ROWS = 4, 6


@functools.lru_cache(maxsize=2)
def page_picture(file: Path, page: int) -> Image.Image:
    if file.suffix == '.pdf':
        words = ['pdftoppm', '-f', str(page), '-l', str(page), '-r', '150', str(file)]
        return Image.open(io.BytesIO(subprocess.run(words, capture_output=True, check=True).stdout))
    with Image.open(file) as picture:
        picture.seek(page - 1)
        return picture.convert('RGB')


def crop_of(case: Path, item: Item) -> Image.Image:
    """The left part of the item, where its options are."""
    file, page, *fractions = item.truth['crop']
    picture = page_picture(case / 'scans' / file, page)
    quad = [fraction * picture.size[i % 2] for i, fraction in enumerate(fractions)]
    width = abs(complex(quad[6] - quad[0], quad[7] - quad[1]))
    height = abs(complex(quad[2] - quad[0], quad[3] - quad[1]))
    crop = picture.transform((round(width), round(height)), Image.QUAD, quad, Image.BILINEAR)
    crop = crop.resize((round(width * CELL[1] / height), CELL[1]), Image.LANCZOS)
    return crop.crop((0, 0, min(crop.width, CELL[0]), CELL[1]))


def write_sheets(shown: list[tuple[str, Image.Image]], folder: Path) -> None:
    width, height, count = CELL[0] + 6, CELL[1] + 30, SHEET_COLUMNS * SHEET_ROWS
    for start in range(0, len(shown), count):
        part = shown[start:start + count]
        rows = math.ceil(len(part) / SHEET_COLUMNS)
        sheet = Image.new('RGB', (width * SHEET_COLUMNS, height * rows), 'lightyellow')
        for i, (caption, crop) in enumerate(part):
            x, y = i % SHEET_COLUMNS * width, i // SHEET_COLUMNS * height
            sheet.paste(crop, (x, y + 27))
            ImageDraw.Draw(sheet).text((x, y + 2), caption.replace(' (', '\n(', 1), 'darkred', spacing=0)
        sheet.save(folder / f'sheet{start // count + 1}.png')


def write_gallery(outcomes: list[Outcome], folder: Path) -> Path:
    """Silent errors come first."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in [*folder.glob('miss[0-9]*.png'), *folder.glob('sheet[0-9]*.png')]:
        old.unlink()
    misses = [(outcome.case, item) for outcome in outcomes for item in outcome.misses()
              if 'crop' in item.truth]
    misses.sort(key=lambda miss: (miss[1].verdict != 'silent', miss[1].got is UNREAD))
    shown = [(f'{case.name} {item.describe()}', crop_of(case, item)) for case, item in misses[:MOST_SHOWN]]
    lines = ['<!doctype html><meta charset="utf-8"><title>Misses</title>',
             f'<style>figure{{display:inline-block;width:{CELL[0]}px;margin:8px;vertical-align:top}}</style>',
             f'<h1>{len(shown)} of {len(misses)} misses</h1>']
    for i, (caption, crop) in enumerate(shown):
        crop.save(folder / f'miss{i}.png')
        lines.append(f'<figure><img src="miss{i}.png" alt=""><figcaption>{html.escape(caption)}</figure>')
    write_sheets(shown, folder)
    (folder / 'index.html').write_text('\n'.join(lines))
    return folder / 'index.html'
