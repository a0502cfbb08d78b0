"""Runs the analyses that fit, so that one failure loses no other."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import chain

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.analyses import ANALYSES, Analysis
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Source, Sources
from ranktool.engine.signal.reuse import reusing_fits
from ranktool.errors import InputError
from ranktool.read import Inputs
from ranktool.replicates import Replicator
from ranktool.replicates.threads import one_thread
from ranktool.write.images import load_matplotlib

# From this many ranked cells, the shuffles take a second or more: see benchmarks/speed/report.py.
_WORTH_A_THREAD = 10_000
_WORTH_WORKERS_TOO = 10.0  # seconds of work left; with less, they only compete with the thread

Step = Callable[[Analysis, Replicator], None]


@reusing_fits()
def run_analyses(sources: Sources, options: ReportOptions, replicator: Replicator) -> Parts:
    parts = Parts(sources.inspected.columns)
    step = partial(_attempt, parts, sources, options)
    is_large = sources.compared.listed.sum() >= _WORTH_A_THREAD
    if is_large and replicator.jobs != 1 and replicator.scheduler is None and not sources.is_raw:
        _side_by_side(step, replicator)
    else:
        for analysis in ANALYSES:
            step(analysis, replicator)
    return parts.in_order([analysis.name for analysis in ANALYSES])


def _side_by_side(step: Step, replicator: Replicator) -> None:
    """The shuffles here and the fits in a thread, and then whichever is free takes the rest.

    The compiled loops of both release Python's lock.
    """
    import_module("scipy.linalg")  # both need it, and two threads must not import it at once
    shuffles, fits, rest = (
        deque(one for one in ANALYSES if one.shares == work) for work in ("shuffles", "fit", None)
    )

    def work_through(own: deque[Analysis], replicates: Replicator) -> None:
        for analysis in chain(_taken_from(own), _taken_from(rest)):
            step(analysis, replicates)
        load_matplotlib()

    thread, beside = ThreadPoolExecutor(1), Replicator(replicator.seed)
    replicator.worth_workers = _WORTH_WORKERS_TOO
    try:
        with one_thread():
            other = thread.submit(copy_context().run, work_through, fits, beside)
            work_through(shuffles, replicator)
            beside.progress = replicator.progress  # one count is shown at a time
            other.result()
    finally:  # a run that was stopped starts nothing more
        fits.clear()
        rest.clear()
        thread.shutdown(wait=False)


def _taken_from(waiting: deque[Analysis]) -> Iterator[Analysis]:
    """One at a time until none is left. Another thread may be taking them too."""
    with suppress(IndexError):
        while True:
            yield waiting.popleft()


def _attempt(
    parts: Parts,
    sources: Sources,
    options: ReportOptions,
    analysis: Analysis,
    replicator: Replicator,
) -> None:
    if reason := analysis.why_not(sources):
        parts.left_out[analysis.name] = reason
        return
    try:
        _add(parts, analysis, sources, options, replicator)
    except InputError as refusal:
        parts.left_out[analysis.name] = str(refusal).partition("\n")[0]
    except Exception as error:
        parts.fail(analysis.name, error)


def _add(
    parts: Parts,
    analysis: Analysis,
    sources: Sources,
    options: ReportOptions,
    replicator: Replicator,
) -> None:
    command, own = COMMANDS[analysis.name], analysis.keywords(sources, options)
    source: Source = getattr(sources, analysis.source)
    keywords = {"seed": options.seed, **source.keywords, **own}
    keywords |= {"background": sources.background} if "background" in own else {}
    keywords.pop("known", None)  # the lists have their groups by now
    inputs, earlier = Inputs(), filter(None, [parts.results.get(analysis.builds_on)])
    result = command.run(source.data, command.options(**keywords), inputs, replicator, *earlier)
    result.check_numbers()
    parts.add(command.name, replace(result, warnings=(*inputs.warnings, *result.warnings)))
    uses_categories = getattr(command.options, "uses_categories", False)
    uses_categories |= "background" in own or "known" in own
    parts.commands[command.name] = source.command(command.name, own, categories=uses_categories)
