"""From the drafts of one or several sets to the pages."""

from ranktool.commands.report.draft import Draft
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.overview import overview
from ranktool.commands.report.result import Report
from ranktool.commands.shared.sets.files import suffixes
from ranktool.commands.shared.sets.result import SetsResult


def finished(result: Draft | SetsResult[Draft]) -> Report:
    """With several sets, the page has a row for each, and leads to a page for each that is drawn."""
    tables, summary = result.checked_side_tables(), dict(result.summary)
    if isinstance(result, Draft):
        page = result.page(result.options.title, result.notes, result.warnings)
        html, pages = page.html(), dict[str, str]()
        warnings, failures = [*page.warnings], page.failures
        summary["failed"] = list(result.parts.failures)
    else:
        html, pages, drawing_failures = _pages_of_sets(result)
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
        analyses=tables,
    )


def _pages_of_sets(result: SetsResult[Draft]) -> tuple[str, dict[str, str], list[str]]:
    """The first page, the others by file name, and any failure to draw."""
    files = {name: f"report_{suffix}.html" for name, suffix in suffixes(result.drawn).items()}
    title = next((one.options.title for one in result.drawn.values()), ReportOptions.title)
    pages, failures = {}, []
    for name, draft in result.drawn.items():
        page = draft.page(
            f"{title}: {name}",
            (*result.shared_notes, *draft.notes),
            (*result.shared_warnings, *draft.warnings),
        )
        pages[files[name]] = page.html()
        failures += [f"{name}: {text}" for text in page.failures if text not in draft.failures]
    return overview(title, result, files), pages, failures
