"""Runs the analyses that fit, so that one failure loses no other."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from importlib import import_module
from itertools import chain

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.analyses import Analysis, Parts
from ranktool.commands.report.commands import passed_on
from ranktool.commands.shared.one_set import analysed
from ranktool.engine.signal.reuse import reusing_fits
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_called
from ranktool.rankings import Rankings
from ranktool.read import Inputs
from ranktool.replicates import Replicator
from ranktool.replicates.threads import one_thread
from ranktool.write.images import load_matplotlib

# From this many ranked cells, the shuffles take a second or more: see benchmarks/speed/report.py.
_WORTH_A_THREAD = 10_000
_WORTH_WORKERS_TOO = 10.0  # seconds of work left; with less, they only compete with the thread


@reusing_fits()
def run_analyses(
    parts: Parts, replicator: Replicator, meanwhile: Callable[[], object] = lambda: None
) -> None:
    """Fill in the parts. `meanwhile` is called if there is time to spare."""
    data = next(iter(parts.analyses.values())).data
    is_large = isinstance(data, Rankings) and data.listed.sum() >= _WORTH_A_THREAD
    if is_large and replicator.jobs != 1 and replicator.scheduler is None:
        _side_by_side(parts, replicator, meanwhile)
        parts.put_in_order()
    else:
        for analysis in parts.analyses.values():
            _attempt(parts, analysis, replicator)


def _side_by_side(parts: Parts, replicator: Replicator, meanwhile: Callable[[], object]) -> None:
    """The shuffles here and the fits in a thread, and then whichever is free takes the rest.

    What needs both comes last. The compiled loops release Python's lock.
    """
    import_module("scipy.linalg")  # both need it, and two threads must not import it at once
    shuffles, fits, both, rest = (
        deque(one for one in parts.analyses.values() if one.shares == work)
        for work in ("shuffles", "fit", "both", None)
    )

    def work_through(own: deque[Analysis], replicates: Replicator) -> None:
        for analysis in chain(_taken_from(own), _taken_from(rest)):
            _attempt(parts, analysis, replicates)

    thread, beside = ThreadPoolExecutor(1), Replicator(replicator.seed)
    replicator.worth_workers = _WORTH_WORKERS_TOO
    try:
        with one_thread():
            other = thread.submit(copy_context().run, work_through, fits, beside)
            work_through(shuffles, replicator)
            meanwhile()
            load_matplotlib()
            for analysis in both:
                _attempt(parts, analysis, replicator)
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


def _attempt(parts: Parts, analysis: Analysis, replicator: Replicator) -> None:
    if analysis.why_not:
        parts.left_out[analysis.name] = analysis.why_not
        return
    direction = analysis.own.get("direction", parts.options.direction)
    inputs = Inputs(is_for_a_set=True, backgrounds={direction: analysis.background})  # all is read
    command, options = COMMANDS[analysis.name], parts.options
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
