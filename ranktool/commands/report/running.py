"""Runs the analyses that fit, so that one failure loses no other."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import chain

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.analyses import Analysis, Parts
from ranktool.commands.report.commands import passed_on
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.shared.one_set import analysed
from ranktool.engine.signal.reuse import reusing_fits
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_called
from ranktool.rankings import Rankings
from ranktool.read import Inputs
from ranktool.replicates import Replicator
from ranktool.replicates.threads import one_thread
from ranktool.result import Table
from ranktool.write.images import load_matplotlib

# From this many ranked cells, the shuffles take a second or more: see benchmarks/speed/report.py.
_WORTH_A_THREAD = 10_000
_WORTH_WORKERS_TOO = 10.0  # seconds of work left; with less, they only compete with the thread

Step = Callable[[Analysis, Replicator], None]


@reusing_fits()
def run_analyses(
    analyses: Iterable[Analysis],
    inspected: Table,
    background: Rankings | None,
    options: ReportOptions,
    replicator: Replicator,
    meanwhile: Callable[[], object] = lambda: None,
) -> Parts:
    """`meanwhile` is called if there is time to spare."""
    planned = list(analyses)
    parts = Parts({one.name: one for one in planned}, inspected)
    step, data = partial(_attempt, parts, background, options), planned[0].data
    is_large = isinstance(data, Rankings) and data.listed.sum() >= _WORTH_A_THREAD
    if is_large and replicator.jobs != 1 and replicator.scheduler is None:
        _side_by_side(planned, step, replicator, meanwhile)
    else:
        for analysis in planned:
            step(analysis, replicator)
    parts.put_in_order()
    return parts


def _side_by_side(
    planned: list[Analysis], step: Step, replicator: Replicator, meanwhile: Callable[[], object]
) -> None:
    """The shuffles here and the fits in a thread, and then whichever is free takes the rest.

    What needs both comes last. The compiled loops release Python's lock.
    """
    import_module("scipy.linalg")  # both need it, and two threads must not import it at once
    shuffles, fits, rest = (
        deque(one for one in planned if one.shares == work) for work in ("shuffles", "fit", None)
    )

    def work_through(own: deque[Analysis], replicates: Replicator) -> None:
        for analysis in chain(_taken_from(own), _taken_from(rest)):
            step(analysis, replicates)

    thread, beside = ThreadPoolExecutor(1), Replicator(replicator.seed)
    replicator.worth_workers = _WORTH_WORKERS_TOO
    try:
        with one_thread():
            other = thread.submit(copy_context().run, work_through, fits, beside)
            work_through(shuffles, replicator)
            meanwhile()
            load_matplotlib()
            for analysis in (one for one in planned if one.shares == "both"):
                step(analysis, replicator)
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
    background: Rankings | None,
    options: ReportOptions,
    analysis: Analysis,
    replicator: Replicator,
) -> None:
    if analysis.why_not:
        parts.left_out[analysis.name] = analysis.why_not
        return
    direction = analysis.own.get("direction", options.direction)
    inputs = Inputs(is_for_a_set=True, backgrounds={direction: background})  # all is read
    command = COMMANDS[analysis.name]
    earlier = filter(None, [parts.results.get(analysis.builds_on)])
    try:
        keywords = passed_on(options, analysis.name, made_lists=analysis.takes_made_lists(options))
        own = command.options(**{**keywords, **analysis.own})
        result = analysed(command, analysis.data, own, inputs, replicator, *earlier)
        parts.add(command.name, replace(result, warnings=(*inputs.warnings, *result.warnings)))
    except InputError as refusal:
        parts.left_out[analysis.name] = str(refusal).partition("\n")[0]
    except Exception as error:
        cause = (
            error if isinstance(error, RanktoolError) else f"{error!r}. Run it alone to see more."
        )
        parts.failures[analysis.name] = (
            f"{as_called(analysis.name)} failed, so the report lacks its part. It said: {cause}"
        )
