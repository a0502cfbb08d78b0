"""What `report` returns."""

from collections.abc import Mapping
from dataclasses import field
from html import escape

from ranktool.commands.report.pictures import Picture
from ranktool.result import Result, Table


class Report(Result):
    """A `Result` whose `html` is the page. Its `tables` are those of every analysis."""

    html: str
    pages: Mapping[str, str] = field(default_factory=dict)  # of single sets, by file name
    pictures: Mapping[str, Picture] = field(default_factory=dict)

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.others

    def pngs(self) -> dict[str, bytes]:
        return {name: picture.png for name, picture in self.pictures.items()}

    def documents(self) -> Mapping[str, str]:
        return {"report.html": self.html, **self.pages}

    def _repr_html_(self) -> str:
        """For notebooks: the page, in a frame that keeps its styles apart."""
        # Without a base of its own, a link within the page would load the notebook.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        style = "width:100%; height:48rem; border:0"
        return f'<iframe title="The report" style="{style}" srcdoc="{escape(page)}"></iframe>'
