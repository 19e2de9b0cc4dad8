"""Living in a Python process: threads, signals, forks and absent packages."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import netrel
import pytest

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

START = """
import itertools, os, signal, sys, threading, time
import netrel
# A background job inherits an order to ignore Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
clique = list(itertools.combinations(range(60), 2))
def small():
    brief = netrel.reliability([(0, 1)], terminals="all", edge_p=0.5)
    pooled = netrel.pairs([(0, 1)], edge_p=0.5)
    return brief.reliability * 2 * pooled.pairs[0, 1].unreliability
"""


def output_of(script):
    command = [sys.executable, "-c", START + script]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


@posix
def test_other_threads_run_and_ctrl_c_stops_the_work():
    script = """
def meanwhile():
    time.sleep(0.3)
    print(small())
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=meanwhile).start()
try:
    netrel.select(clique, k=20, method="exhaustive", edge_p=0.3, time_limit="1h")
except KeyboardInterrupt:
    print("stopped")
# It never gets past this while the work goes on.
while True:
    before = time.process_time()
    time.sleep(0.2)
    if time.process_time() - before < 0.01:
        break
print(small())
"""
    assert output_of(script).split() == ["0.5", "stopped", "0.5"]


@posix
def test_a_forked_child_can_ask_too():
    script = """
small()
if os.fork() == 0:
    print(small(), flush=True)
    os._exit(0)
os.wait()
"""
    assert output_of(script) == "0.5\n"


def test_no_other_package_is_needed():
    script = "small(); print({'networkx', 'numpy', 'pandas', 'typing_extensions'} & {*sys.modules})"
    assert output_of(script) == "set()\n"


def test_calls_from_many_threads_keep_their_own_answers():
    def ask(n):
        path = [(v, v + 1) for v in range(n)]
        return netrel.reliability(path, terminals="all", edge_p=0.5, threads=n % 2 + 1).reliability

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(1, 80))) == pytest.approx(
            [0.5**n for n in range(1, 80)], abs=0
        )
