"""`report` on comparisons of two items: a leaderboard."""

from ranktool.commands.inspect import pairs as inspect
from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.report import analyses
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.running import run_analyses
from ranktool.commands.shared.pairs.ratings import refusal
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator


def run(pairs: Pairs, options: ReportOptions, replicator: Replicator) -> Draft:
    if options.background:
        raise refusal("report", background="FILE")
    # Games that cannot be rated are refused here, once.
    records = inspect.run(pairs, InspectOptions(order_effect=options.order_effect), replicator)
    planned = analyses.of_pairs(pairs, options)
    return Draft.of(
        run_analyses(planned, records.columns, None, options, replicator), None, options
    )
