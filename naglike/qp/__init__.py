"""The QP solvers. `inertia/` takes any Hessian, and `problem` has what it is given and returns.

The rest is the solver for a positive definite Hessian that is given by its factor, and the
factorization that it keeps from one major iteration to the next. Both work on a `basis`.

solver       where a solve starts, and what it reports
phases       the feasibility and optimality phases
active_set   the moves that both phases share
factors      what those moves work on: a Basis, a Hessian, and the reduced Hessian's factor
kept         the form that the factors take between calls
bfgs         what the major iterations do to the Hessian, with the kept factors in step
sweeps       the passes over a factor that its updates make
"""
