"""Benchmarks of naglike beside other solvers. Run each from the top of the repository.

python -m benchmarks.compare HEAD  every reliability set: what is lost or gained since a commit
python -m benchmarks.robustness    problems solved and points evaluated, on CUTEst
python -m benchmarks.nist FOLDER   digits recovered on NIST's nonlinear regression sets
python -m benchmarks.easy FOLDER   the same sets by the easy fitters, with e04yc's deviations
python -m benchmarks.likelihoods   points evaluated on likelihood fits without derivatives
python -m benchmarks.drop_in       SciPy's and OpenMDAO's own tests, with minimize for SLSQP
python -m benchmarks.disguised     easy problems in bad units, with noise and from afar
python -m benchmarks.convex        convex problems with known answers, from new seeds
python -m benchmarks.families      models and sequences, written as people write them
python -m benchmarks.roots         systems of equations of mixed size, with and without roots
python -m benchmarks.native        the shared library's cost for each callback
python -m benchmarks.speed         whole-solve times
python -m benchmarks.growth        time and memory against size, leaks, Ctrl-C, import cost
python -m benchmarks.workers       wall time with parallel differences, beside SLSQP
python -m benchmarks.octave        the Octave bridge's cost for each call
"""
