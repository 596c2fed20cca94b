"""Minimise Rosenbrock's function on the unit disc, and save a plot of the convergence.

Needs matplotlib: pip install naglike[plot]
"""

from scipy.optimize import rosen, rosen_der

import naglike

disc = {"type": "ineq", "fun": lambda x: 1 - x @ x, "jac": lambda x: -2 * x}
result = naglike.minimize(rosen, [-1.2, 1.0], jac=rosen_der, constraints=disc)
print(f"{result.message} x = {result.x.round(4)}")
naglike.plot_convergence(result).savefig("convergence.png", dpi=120)
