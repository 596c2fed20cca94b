"""From Python 3.14 an annotation is evaluated only when it is asked for, so it may be undefined."""

import sys
from typing import TYPE_CHECKING

import pytest

from naglike import minimize

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs Python 3.14")
def test_a_callback_may_name_a_type_that_was_never_imported():
    values = []

    def callback(intermediate_result: OptimizeResult) -> None:
        values.append(intermediate_result.fun)

    result = minimize(lambda x: (x[0] - 3) ** 2 + 1, [0.0], callback=callback)
    assert values[-1] == result.fun == pytest.approx(1)
