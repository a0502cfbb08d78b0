from ranktool.commands.function import python_function_without_data
from ranktool.engine import simulate as engine
from ranktool.options.simulate import SimulateOptions
from ranktool.read.inputs import Data, Inputs
from ranktool.read.source import check_cells, check_lists
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: SimulateOptions, inputs: Inputs, replicator: Replicator) -> Result:
    check_lists("--lists", options.lists, options)
    check_cells("--items × --lists", options.items * options.lists, options)
    return engine.simulate(options, replicator.generator("simulation"))


simulate = python_function_without_data(SimulateOptions, run)
