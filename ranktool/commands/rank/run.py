from ranktool.commands.rank.options import RankOptions
from ranktool.engine.rankers import rank as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.read.samples import read_samples, read_subjects
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: RankOptions, inputs: Inputs, replicator: Replicator) -> Result:
    samples = read_samples(data, options, inputs)
    subjects = (
        None
        if options.predict is None
        else read_subjects(options.predict, options.predict_outcome, samples, options, inputs)
    )
    return engine.rank(samples, subjects, options, replicator)
