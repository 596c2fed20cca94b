"""An inertia-controlling active-set method, for Hessians that may be zero, singular or indefinite.

It follows Gill, Murray, Saunders and Wright, SIAM Review 33 (1991). Temporary bounds hold as many
variables as it takes to make the reduced Hessian positive definite. Releasing a constraint may add
one direction without positive curvature, and nothing more is released until that has gone. So an
LP goes from vertex to vertex. Each class from `working_set` on extends the one before it.

rows          products with a matrix, which may be mostly zeros
objectives    linear, quadratic and least-squares functions
reduced       the reduced Hessian's factor
working_set   the point, its working set, and the choice of the first
edges         the length of the move that leaves each working constraint
pivoting      which constraint leaves, and which ends a step
descent       the feasibility and optimality phases
verdict       what kind of point they have reached, and its check against the caller's data
solver        the whole solve, and what it reports
units         a second opinion, for variables of very different sizes
"""
