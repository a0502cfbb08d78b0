from ranktool.commands.simulate.options import SimulateOptions
from ranktool.engine import simulate as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.read.source import check_cells, check_lists
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: SimulateOptions, inputs: Inputs, replicator: Replicator) -> Result:
    check_lists("--lists", options.lists, options)
    check_cells("--items × --lists", options.items * options.lists, options)
    return engine.simulate(options, replicator.generator("simulation"))
