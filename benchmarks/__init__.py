"""Benchmarks of naglike beside other solvers. Run each from the top of the repository.

python -m benchmarks SET...        the reliability sets, which registry.py lists
python -m benchmarks.compare HEAD  what those sets have lost or gained since a commit
python -m benchmarks.easy FOLDER   NIST's regressions by the easy fitters, with e04yc's deviations
python -m benchmarks.likelihoods   points evaluated on likelihood fits without derivatives
python -m benchmarks.drop_in       SciPy's and OpenMDAO's own tests, with minimize for SLSQP
python -m benchmarks.quadratic     the LP and QP routines' verdicts and times
python -m benchmarks.native        the shared library's cost for each callback
python -m benchmarks.speed         whole-solve times
python -m benchmarks.growth        time and memory against size, leaks, Ctrl-C, import cost
python -m benchmarks.workers       wall time with parallel differences, beside SLSQP
python -m benchmarks.octave        the Octave bridge's cost for each call
"""
