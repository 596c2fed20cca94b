"""From the values of a family's options to the engine's settings."""

from typing import Any

from ..options.table import Values
from ..sqp.protocol import CONSTRAINTS, OBJECTIVE, CurvatureCheck, Method
from ..sqp.settings import Settings


def shared(v: Values) -> dict[str, Any]:
    def columns(group: str) -> range:
        return range(
            v[f"Start {group} Check At Variable"] - 1, v[f"Stop {group} Check At Variable"]
        )

    def groups(level: int) -> int:
        """Derivative Level and Verify Level count 1 for the objective and 2 for constraints."""
        return (OBJECTIVE if level & 1 else 0) | (CONSTRAINTS if level & 2 else 0)

    verify, is_classic = v["Verify Level"], v["Method"] == "Method Classic"
    return {
        "method": Method.CLASSIC if is_classic else Method.ADAPTIVE,
        "allows_rescue": not is_classic or v["Rescue"] == "Rescue Yes",
        "curvature_check": CurvatureCheck[v["Curvature Check"].split()[-1].upper()],
        "warm_start": v["Start"] == "Warm Start",
        "crash_tolerance": v["Crash Tolerance"],
        "infinite_bound": v["Infinite Bound Size"],
        "precision": v["Function Precision"],
        "search_tolerance": v["Line Search Tolerance"],
        "incomplete": groups(3 - v["Derivative Level"]),
        "forward_interval": v["Difference Interval"],
        "central_interval": v["Central Difference Interval"],
        "check_direction": verify >= 0,
        "check_elements": groups(max(verify, 0) % 10),
        "check_at_start": verify >= 10,
        "objective_columns": columns("Objective"),
        "constraint_columns": columns("Constraint"),
    }


def for_e04u(v: Values) -> Settings:
    return Settings(
        **shared(v),
        infinite_step=v["Infinite Step Size"],
        linear_tolerance=v["Linear Feasibility Tolerance"],
        nonlinear_tolerance=v["Nonlinear Feasibility Tolerance"],
        optimality_tolerance=v["Optimality Tolerance"],
        major_limit=v["Major Iteration Limit"],
        minor_limit=v["Minor Iteration Limit"],
        step_limit=v["Step Limit"],
        wrong_error=0.3,  # no correct figure
        least_squares="Reset Frequency" in v,
        gauss_newton_start=v.get("Initial Hessian") == "JTJ Initial Hessian",
        reset_frequency=v.get("Reset Frequency", float("inf")),
    )


def for_e04wd(v: Values) -> Settings:
    return Settings(
        **shared(v),
        sense={"Minimize": 1.0, "Maximize": -1.0, "Feasible Point": 0.0}[v["Objective"]],
        elastic_bounds=False,
        infinite_step=v["Unbounded Step Size"],
        infinite_objective=v["Unbounded Objective"],
        linear_tolerance=v["Minor Feasibility Tolerance"],
        nonlinear_tolerance=v["Major Feasibility Tolerance"],
        optimality_tolerance=v["Major Optimality Tolerance"],
        test_complementarity=True,
        major_limit=v["Major Iterations Limit"],
        minor_limit=v["Minor Iterations Limit"],
        total_minor_limit=v["Iterations Limit"],
        search_with_derivatives=v["Linesearch"] == "Derivative Linesearch",
        extrapolates=False,
        step_limit=v["Major Step Limit"],
        violation_limit=v["Violation Limit"],
        elastic_allowed=v["Elastic Mode"] > 0,
        elastic_at_start=v["Elastic Mode"] == 2,
        elastic_weight=v["Elastic Weight"],
        reset_frequency=min(v["Hessian Frequency"], v["Hessian Updates"]),
        check_ratio=-0.99999,
        check_norm=1,
        wrong_error=0.999,  # a relative difference of 1, to within the estimate's own error
    )
