"""From the drafts of one or several sets to the pages."""

from collections.abc import Iterator
from dataclasses import replace

from ranktool.commands.report.commands import Call
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.file_names import FileNames
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page, filled
from ranktool.commands.report.pictures import Picture
from ranktool.commands.report.result import Report
from ranktool.commands.shared.sets.files import suffixes
from ranktool.commands.shared.sets.result import SetsResult
from ranktool.options.declaration import declared_options
from ranktool.read import Data, Inputs, paths_of
from ranktool.read.parts import file_names


def finished(
    result: Draft | SetsResult[Draft], data: Data, options: ReportOptions, inputs: Inputs
) -> Report:
    """With several sets, the page has a row for each, and leads to a page for each that is drawn."""
    call = Call(paths_of(data), options, FileNames(_paths(options, inputs)).shortened)
    tables, summary = result.checked_side_tables(), dict(result.summary)
    if isinstance(result, Draft):
        page = Page.of(result, call)
        html, pages = page.html(), dict[str, str]()
        warnings, failures = [*page.warnings], page.failures
        pictures = page.pictures_by_name()
        summary["failed"] = list(result.parts.failures)
    else:
        html, pages, pictures, drawing_failures = _pages_of_sets(result, call)
        warnings, failures = [*result.warnings], [*result.failures, *drawing_failures]
    return Report(
        columns=result.columns,
        summary=summary,
        finding=result.finding,
        notes=result.notes,
        warnings=tuple(warnings),
        failures=tuple(failures),
        resolved=result.resolved,
        html=html,
        pages=pages,
        pictures=pictures,
        others=tables,
    )


def _paths(options: ReportOptions, inputs: Inputs) -> Iterator[str]:
    """Those that were read, and the wildcards that stand for some of them."""
    yield from (record.path for record in inputs.records)
    for option in declared_options(ReportOptions):
        if option.file:
            yield from paths_of(getattr(options, option.name)) or ()


def _pages_of_sets(
    result: SetsResult[Draft], call: Call
) -> tuple[str, dict[str, str], dict[str, Picture], list[str]]:
    """The first page, the others by file name, their pictures, and any failure to draw."""
    suffix_of = suffixes(result.drawn)
    files = {name: f"report_{suffix}.html" for name, suffix in suffix_of.items()}
    pages, pictures, failures, title = {}, {}, [], call.options.title or "What the sets say"
    for name, draft in result.drawn.items():
        whole = replace(
            draft,
            notes=(*result.shared_notes, *draft.notes),
            warnings=(*result.shared_warnings, *draft.warnings),
        )
        page = Page.of(whole, _for_its_file(call, name), name)
        pages[files[name]] = page.html()
        for key, picture in page.pictures_by_name().items():
            pictures["_".join(filter(None, [key, suffix_of[name]]))] = picture
        failures += [f"{name}: {text}" for text in page.failures if text not in draft.failures]
    answers = {
        name: dict(zip(one.columns["question"], one.columns["answer"], strict=True))
        for name, one in result.sets.items()
    }
    overview = filled(
        "sets.html.jinja", call.shortened, title=title, result=result, answers=answers, files=files
    )
    return overview, pages, pictures, failures


def _for_its_file(call: Call, name: str) -> Call:
    """With `each`, a set's commands name only its own file: another might refuse them."""
    if not (call.options.each and call.paths):
        return call
    labelled = zip(file_names(call.paths), call.paths, strict=True)
    own = [path for label, path in labelled if f"{name}:".startswith(f"{label}:")]
    return replace(call, paths=own, options=replace(call.options, each=False))
