"""Fortran's edit descriptors, at the edges of their ranges."""

import math

import pytest

from naglike.report.formats import e_format, g_format, plain_g_format


@pytest.mark.parametrize(
    ("descriptor", "value", "text"),
    [
        (e_format, -0.0, "   0.000E+00"),
        (e_format, 9.9996, "   1.000E+01"),
        (e_format, -1e100, "  -1.000+100"),
        (e_format, math.nan, "         NaN"),
        (g_format, 0.09994, "   9.994E-02"),
        (g_format, 0.09996, "   0.100    "),
        (g_format, 999.4, "    999.    "),
        (g_format, 999.6, "   9.996E+02"),
        (g_format, -math.inf, "        -Inf"),
        (plain_g_format, 0.0, "    0.00    "),
        (plain_g_format, -0.0123, "  -0.123E-01"),
        (plain_g_format, 999.6, "   0.100E+04"),
    ],
)
def test_width_12_with_3_digits(descriptor, value, text):
    assert descriptor(value, 12, 3) == text
