"""The QP solver, and the factorization that it keeps from one major iteration to the next.

solver       where a solve starts, and what it reports
phases       the feasibility and optimality phases
active_set   the moves that both phases share
factors      what those moves work on: a Basis, a Hessian, and the reduced Hessian's factor
kept         the form that the factors take between calls
bfgs         what the major iterations do to the Hessian, with the kept factors in step
sweeps       the passes over a factor that its updates make
"""
