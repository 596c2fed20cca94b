"""What a step is made of under either set of rules: the Hessian, the QP and the merit function."""
