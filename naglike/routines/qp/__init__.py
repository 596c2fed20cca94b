"""The LP and QP routines, in any dialect.

family       e04mf, e04nf, e04nc and LSSOL: their options, workspace formulas and exit codes
plans        what the options in force mean for one size of problem
objectives   the objective of each problem type, from a matrix or from qphess
triangles    what e04nc leaves in a, b and kx
solve        the checks of the data, the solve and its printout
older        e04naf and e04mbf, whose arguments stand for options
"""
