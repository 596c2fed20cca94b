"""Units, machine constants and the Toolbox's own helpers."""

from .arguments import Kind
from .rows import IFAIL, Row

CONSTANTS = {
    **dict.fromkeys(("x02ajf", "x02akf", "x02alf", "x02amf"), Kind.REAL),
    **dict.fromkeys(("x02bbf", "x02bef", "x02bhf", "x02bjf", "x02bkf", "x02blf"), Kind.INTEGER),
}
"""Fortran functions that read no argument. They never start Python."""

ROWS = (
    Row(
        "x04aa", "integer in: iflag", "integer inout: nerr",
        long_name="nag_file_set_unit_error",
        fortran={"x04aaf": "iflag nerr"},
        toolbox="iflag nerr -> nerr",
        help="""Read or set the unit for error messages.

        iflag 0 reads and 1 sets. Octave's own errors and warnings do not use this unit.

        See also x04ab.""",
    ),
    Row(
        "x04ab", "integer in: iflag", "integer inout: nadv",
        long_name="nag_file_set_unit_advisory",
        fortran={"x04abf": "iflag nadv"},
        toolbox="iflag nadv -> nadv",
        help="""Read or set the unit for printed output.

        iflag 0 reads and 1 sets. Unit 6, the default, is the screen, and a negative unit is silent.

        See also x04ac.""",
    ),
    Row(
        "x04ac", "integer in: iounit, mode", "string in: file", IFAIL,
        long_name="nag_file_open",
        fortran={"x04acf": "iounit file mode ifail"},
        toolbox="iounit file mode -> ifail",
        help="""Open a file on a unit.

        mode 0 reads, 1 writes and 2 appends. A relative name starts from the current folder.

        See also x04ab, x04ad.""",
    ),
    Row(
        "x04ad", "integer in: iounit", IFAIL,
        long_name="nag_file_close",
        fortran={"x04adf": "iounit ifail"},
        toolbox="iounit -> ifail",
        help="""Close a unit's file.

        A unit that has no file is left as it is.

        See also x04ac.""",
    ),
    Row(
        "x02aj", "real out: result",
        long_name="nag_machine_precision",
        toolbox="-> result",
        help="""The machine precision, 2^-53.

        This is eps in the options' defaults, and half of Octave's eps.""",
    ),
    Row(
        "nag_int", "real in: val", "integer out: result",
        toolbox="val -> result",
        in_matlab="result = int64(val);",
        help="""Convert to the routines' integer type.

        The routines accept any integer type, and return this one.

        See also nag_int_name.""",
    ),
    Row(
        "nag_int_name", "string out: name",
        toolbox="-> name",
        help="""The name of the routines' integer type, 'int64'.

        Use it as in zeros(n, 1, nag_int_name()).

        See also nag_int.""",
    ),
    Row(
        "nag_issue_warnings", "logical in: setwarn", "logical out: setting",
        toolbox="setwarn -> setting",
        help="""Choose whether every failure warns and returns.

        By default some failures are errors instead. With no argument, this only reads the setting.
        """,
    ),
)  # fmt: skip
