import pytest

from benchmarks.tables import orders
from ranktool.errors import InputError
from ranktool.messages.spelling import for_the_shell
from ranktool.options.reading import InputOptions
from ranktool.read import Inputs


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

    def __call__(self, files, **options):
        named = files if isinstance(files, dict) else {"table.txt": files}
        self.inputs = Inputs()
        paths = [self.write(*each) for each in named.items()]
        with for_the_shell():
            self.rankings = self.inputs.rankings(paths, InputOptions(**options))
        return orders(self.rankings)

    def refusal(self, files, **options):
        with pytest.raises(InputError) as caught:
            self(files, **options)
        return str(caught.value)

    def unclear(self, files, **options):
        """The reason, where the columns and the recipes are shown, and no `Try:` line."""
        said = self.refusal(files, **options)
        assert "Add the options for what a row is" in said and "Try:" not in said, said
        return said.splitlines()[0]

    @property
    def warnings(self):
        return " ".join(self.inputs.warnings)

    @property
    def notes(self):
        return " ".join(self.inputs.notes)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
