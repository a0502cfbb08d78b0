"""From the drafts of one or several sets to the pages that `report` returns."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from html import escape

from ranktool.commands.report.commands import Call
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.markup import filled, without_folders
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page, page_of
from ranktool.commands.report.pictures import Picture
from ranktool.commands.shared.one_set import with_remarks
from ranktool.commands.shared.sets.result import SetsResult, Tables, suffixes
from ranktool.options.declaration import declared_options
from ranktool.read import Data, Inputs, paths_of
from ranktool.read.parts import file_names


class Report(Tables):
    """A `Result` whose `html` is the page. Its `tables` are those of every analysis."""

    html: str
    pages: Mapping[str, str]  # of single sets, by file name
    pictures: Mapping[str, Picture]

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


def finished(
    result: Draft | SetsResult[Draft], data: Data, options: ReportOptions, inputs: Inputs
) -> Report:
    """With several sets, the page has a row for each, and leads to a page for each that is drawn."""
    call = Call(paths_of(data), options, without_folders(_paths(options, inputs)))
    tables, summary = result.checked_side_tables(), dict(result.summary)
    if isinstance(result, Draft):
        first, pages = page_of(result, call), dict[str, str]()
        summary["failed"] = list(result.parts.failures)
    else:
        first, pages = _pages_of_sets(result, call, inputs)
    return Report(
        columns=result.columns,
        summary=summary,
        finding=result.finding,
        notes=result.notes,
        warnings=tuple(first.warnings),
        failures=tuple(first.failures),
        resolved=result.resolved,
        html=first.html,
        pages=pages,
        pictures=first.pictures,
        others=tables,
    )


def _paths(options: ReportOptions, inputs: Inputs) -> Iterator[str]:
    """Those that were read, and the wildcards that stand for some of them."""
    yield from (record.path for record in inputs.records)
    for option in declared_options(ReportOptions):
        if option.file:
            yield from paths_of(getattr(options, option.name)) or ()


def _pages_of_sets(
    result: SetsResult[Draft], call: Call, inputs: Inputs
) -> tuple[Page, dict[str, str]]:
    """The first page, with the pictures of them all; and the others, by file name."""
    suffix_of = suffixes(result.drawn)
    files = {name: f"report_{suffix}.html" for name, suffix in suffix_of.items()}
    pages, pictures, failures = {}, {}, [*result.failures]
    for name, draft in result.drawn.items():
        page = page_of(with_remarks(draft, inputs), _for_its_file(call, name), name)
        pages[files[name]] = page.html
        for key, picture in page.pictures.items():
            pictures["_".join(filter(None, [key, suffix_of[name]]))] = picture
        failures += [f"{name}: {text}" for text in page.failures if text not in draft.failures]
    answers = {
        name: dict(zip(one.columns["question"], one.columns["answer"], strict=True))
        for name, one in result.sets.items()
    }
    title = call.options.title or "What the sets say"
    overview = filled(
        "sets.html.jinja", call.shortened, title=title, result=result, answers=answers, files=files
    )
    return Page(overview, pictures, [*result.warnings], failures), pages


def _for_its_file(call: Call, name: str) -> Call:
    """With `each`, a set's commands name only its own file: another might refuse them."""
    if not (call.options.each and call.paths):
        return call
    labelled = zip(file_names(call.paths), call.paths, strict=True)
    own = [path for label, path in labelled if f"{name}:".startswith(f"{label}:")]
    return replace(call, paths=own, options=replace(call.options, each=False))
