"""A form gives the same answers however it was saved, and bad files cost nothing but themselves."""
import io
import os
import subprocess

from PIL import Image, ImageSequence

from harness import Case, enrolled_study, sample_scans, truth

PLAIN = 'qids-sr16-plain'


def grey_pages(size=(1700, 2200)):
    with Image.open(sample_scans(PLAIN)[0]) as scan:
        return [page.convert('L').resize(size, Image.BOX) for page in ImageSequence.Iterator(scan)]


def saved(pages, kind, **options):
    file = io.BytesIO()
    if pages[1:]:
        options.update(save_all=True, append_images=pages[1:])
    pages[0].save(file, kind, **options)
    return file.getvalue()


def on_paper(page, colour):
    ink = Image.new('RGB', page.size, (20, 20, 60))
    return Image.composite(Image.new('RGB', page.size, colour), ink, page)


class Files(Case):
    def setUp(self):
        super().setUp()
        self.use(enrolled_study(PLAIN))

    def assert_read_right(self, form):
        wanted = next(form for form in truth()['forms'] if form['template'] == PLAIN)['items']
        self.assertEqual({id: item['value'] for id, item in form['items'].items()},
                         {id: item.get('value') for id, item in wanted.items()})

    def test_every_saving_gives_the_same_answers(self):
        pages = grey_pages()
        dithered = [on_paper(page, 'gainsboro').convert('1') for page in pages]
        fax = [page.point(lambda grey: 255 * (grey > 160), '1') for page in grey_pages((1728, 1078))]
        turned = Image.Exif()
        turned[0x0112] = 5  # A mirror image, which only the tag can put right.
        savings = {
            'dithered': [saved(dithered, 'TIFF', compression='group4', dpi=(200, 200))],
            'fax': [saved(fax, 'TIFF', compression='group3', dpi=(204, 98))],
            'pink': [saved([on_paper(page, 'pink') for page in pages], 'PDF', resolution=72)],
            'tagged': [saved([page.transpose(Image.TRANSPOSE)], 'JPEG', exif=turned) for page in pages],
        }
        stamp = self.drop(saved([Image.new('L', (85, 110), 255)], 'PDF'), '.paper.pdf')
        plain = self.drop(saved(pages, 'PDF', resolution=200), '.plain.pdf')
        savings['layers'] = [subprocess.check_output(
            ['qpdf', plain, '--underlay', stamp, '--repeat=1', '--', '-'])]
        for name, files in savings.items():
            with self.subTest(name):
                # A study each, or the later ones would be flagged as rescans of the first.
                self.study = self.folder / name
                self.use(enrolled_study(PLAIN))
                paths = [self.drop(file, f'{name}/{i}.dat') for i, file in enumerate(files)]
                self.formtally('scan', *paths)
                form, = self.export()['forms']
                self.assert_read_right(form)

    def test_bad_files_are_set_aside_and_good_pages_kept(self):
        pages = grey_pages()
        stack = saved(pages + [pages[0].rotate(1)], 'PDF', resolution=200)
        self.drop(stack[:len(stack) * 85 // 100], os.fsdecode(b'cut \xe9.pdf'))
        self.drop(b'', 'empty.tif')
        self.drop(saved(pages[:1], 'JPEG')[:50_000], 'half.jpg')
        self.drop(b'Scanned on Tuesday', 'notes.txt')
        self.scan(status=1)
        study = self.export()
        form, = study['forms']
        self.assert_read_right(form)
        self.assertEqual([(page['file'].split('/')[-1][:3], page['page']) for page in study['set_aside']],
                         [('cut', 3), ('emp', None), ('hal', None)])
        self.assertEqual({page['reason'] for page in study['set_aside']}, {'unreadable'})
        self.assertIn('cut short', study['set_aside'][2]['detail'])
