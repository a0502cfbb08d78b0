import io
import zipfile
from html import escape

import pytest

from ranktool.errors import InputError
from ranktool.messages.spelling import for_the_shell
from ranktool.options.reading import InputOptions
from ranktool.read import Inputs


def orders(rankings):
    """Each list as text, such as "a b=c d", without what lies below its cut."""
    found = {}
    for j, name in enumerate(rankings.lists):
        groups = {}
        for item, first in zip(rankings.items, rankings.first[:, j], strict=True):
            if 0 < first <= rankings.listed[j]:
                groups.setdefault(first, []).append(item)
        found[name] = " ".join("=".join(sorted(groups[first])) for first in sorted(groups))
    return found


def ods_bytes(**sheets):
    """An OpenDocument spreadsheet. A sheet is its rows, or the XML of them."""

    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="{kind}">{text}</table:table-cell>'

    def table(name, rows):
        if not isinstance(rows, str):
            rows = "".join(
                f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
            )
        return f'<table:table table:name="{name}">{rows}</table:table>'

    body = "".join(table(name, rows) for name, rows in sheets.items())
    with zipfile.ZipFile(stored := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{body}</office:spreadsheet>")
    return stored.getvalue()


class Reader:
    """Reads files given as text, in which " / " ends a line, or as bytes."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        is_text = isinstance(content, str)
        path.write_bytes((content.replace(" / ", "\n") + "\n").encode() if is_text else content)
        return path

    def __call__(self, files, absent="drop", **options):
        named = files if isinstance(files, dict) else {"table.txt": files}
        self.inputs = Inputs()
        paths = [self.write(*each) for each in named.items()]
        with for_the_shell():
            self.rankings = self.inputs.rankings(paths, InputOptions(**options), absent=absent)
        return orders(self.rankings)

    def refusal(self, files, **options):
        with pytest.raises(InputError) as caught:
            self(files, **options)
        return str(caught.value)

    @property
    def warnings(self):
        return " ".join(self.inputs.warnings)

    @property
    def notes(self):
        return " ".join(self.inputs.notes)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
