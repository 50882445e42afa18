"""What a release pickled still opens. ``samples.py`` shows what was pickled."""

import os
import pickle
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from course import ROOT
from samples import attributes

IN_67F1A96 = """
    overwork.solution.OverworkSolution overwork.model.Move overwork.estimates.Estimate
    overwork.excursions.Excursions overwork.simulation.Simulation qbd.drift.Drift
    overwork.waiting_series.WaitSeries qbd.distribution.StationaryDistribution
    qbd.fundamental.FundamentalMatrices qbd.blocks.Blocks approximate.erlang.ErlangC
    approximate.averaging.Approximation approximate.sweep.Sweep approximate.fit.LoadFit
    approximate.load_queue.LoadSolution approximate.staffing.Staffing
    approximate.restaffing.Restaffing approximate.restaffing.Period
"""
IN_CD628C3 = """
    rules.solution.ChainSolution rules.solution.StateDistribution rules.chain.ChainMove
    rules.states.labelled.Labelled rules.over_time.waiting.WaitingTime
    rules.over_time.passage.PassageTime rules.over_time.transient.Transient
    rules.simulation.ChainSimulation approximate.abandonment.ErlangA
    approximate.many_servers.ManyServerQueue approximate.many_servers.ManyServerSolution
    checking.exercise.Verdict checking.progress.Progress widgets.picture.Snapshot
    widgets.picture.Area
"""
DOCUMENTED = {"67f1a96": IN_67F1A96, "cd628c3": IN_67F1A96 + IN_CD628C3}
# A chain that was cut has no tail, and one that jumps has no R from level to level.
RIGHTLY_REFUSED = {
    "cut solution": {"decay_rate", "rate_matrix"},
    "jumps solution": {"rate_matrix"},
}


def test_they_load_in_a_process_that_has_imported_nothing():
    code = "import pickle, sys; [pickle.load(open(f, 'rb')) for f in sys.argv[1:]]"
    paths = {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "tests")])}
    command = [sys.executable, "-c", code, *Path(__file__).parent.glob("*.pickle")]
    subprocess.run(command, check=True, env=os.environ | paths)


def test_each_documented_class_is_where_it_was_and_is_pickled(file, old):
    kinds = set(map(type, [*old.values(), *old["restaffing"].periods]))
    for path in DOCUMENTED[file.name[:7]].split():
        module, name = f"qbdteach.{path}".rsplit(".", 1)
        assert getattr(import_module(module), name) in kinds


def test_every_attribute_reads_and_they_pickle_again(old):
    for label, thing in [*old.items(), *pickle.loads(pickle.dumps(old)).items()]:
        for name in set(attributes(thing)) - RIGHTLY_REFUSED.get(label, set()):
            getattr(thing, name)
        assert not re.search(r"\bnan\b|object at", repr(thing))
        # These releases pickled an array without its labels, so it has no table.
        if hasattr(thing, "_repr_html_") and not isinstance(thing, np.ndarray):
            assert "<table" in thing._repr_html_()
