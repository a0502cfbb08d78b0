import subprocess
import sys

LATE_IMPORT = """
import numpy
from threadpoolctl import threadpool_info, threadpool_limits
from ranktool.replicates.threads import one_thread

with one_thread():
    known = len(threadpool_info())
import scipy.linalg, sklearn.base

threadpool_limits(2)
with one_thread():
    assert len(threadpool_info()) > known
    assert {library["num_threads"] for library in threadpool_info()} == {1}
assert {library["num_threads"] for library in threadpool_info()} == {2}
"""


def test_a_library_loaded_later_is_held_to_one_thread_too():
    subprocess.run([sys.executable, "-c", LATE_IMPORT], check=True)
