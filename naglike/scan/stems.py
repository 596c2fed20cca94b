"""The short name of NAG's routine for each of the longer or foreign names that we know."""

STEMS = {
    "nag_opt_qpconvex1_sparse_solve": "e04nk",
    "nag_opt_qpconvex2_sparse_solve": "e04nq",
    "nag_opt_nlp1_sparse_solve": "e04ug",
    "nag_opt_nlp2_sparse_solve": "e04vh",
    "nag_opt_handle_solve_ipopt": "e04st",
    "nag_opt_uncon_conjgrd_comp": "e04dg",
    "nag_opt_uncon_simplex": "e04cb",
    "nag_opt_one_var_func": "e04ab",
    "nag_opt_one_var_deriv": "e04bb",
    "nag_opt_bounds_bobyqa_func": "e04jc",
    "nag_opt_lsq_uncon_mod_func_comp": "e04fc",
    "nag_opt_lsq_uncon_quasi_deriv_comp": "e04gb",
    "nag_opt_estimate_deriv": "e04xa",
    "nag_glopt_bnd_mcs_solve": "e05jb",
    "nag_roots_contfn_brent": "c05ay",
}
# NAG's routine for the same kind of problem.
STANFORD_STEMS = {
    "lssol": "e04nc",
    "lpopt": "e04mf",
    "qpopt": "e04nf",
    "qpsol": "e04nf",
    "sqopt": "e04nq",
    "nlssol": "e04us",
    "npopt": "e04wd",
    **dict.fromkeys(("snopt", "snopta", "snoptb", "snoptc"), "e04vh"),
}
C_LIBRARY = {
    "nag_opt_nlp": "e04uc",
    "nag_opt_nlp_revcomm": "e04uf",
    "nag_opt_nlp_solve": "e04wd",
    "nag_opt_nlp_init": "e04wc",
    "nag_opt_nlin_lsq": "e04us",
    "nag_opt_init": "e04wb",
    "nag_opt_lp": "e04mf",
    "nag_opt_lin_lsq": "e04nc",
    "nag_opt_qp": "e04nf",
    "nag_opt_nlp_sparse": "e04ug",
    "nag_opt_conj_grad": "e04dg",
}
