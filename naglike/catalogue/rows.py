"""What is declared of a routine, and of a callback."""

from collections.abc import Iterable, Mapping
from inspect import cleandoc

from .arguments import Argument, Declarations

USER = "user inout: user, iuser, ruser"
IFAIL = "integer inout: ifail"


class Form:
    """A callback's argument lists. Its name is that of its type in C and C#, so forms may share one
    if their Fortran lists differ only in the arguments' names."""

    def __init__(
        self,
        name: str,
        *declarations: str,
        fortran: str,
        toolbox: str = "",
        selector: str = "",
        has_fixed_name: bool = False,
        built_in: str = "",
    ) -> None:
        """
        selector     the input that asks for values (0), derivatives (1) or both (2)
        built_in     our own routine of this form, whose work the solver does without calling it
        """
        self.name, self.selector, self.has_fixed_name = name, selector, has_fixed_name
        self.declarations, self.built_in = declarations, built_in
        declared = Declarations(name, "\n".join(declarations), {})
        self.fortran, self.toolbox = declared.signature(name, fortran), declared.toolbox(toolbox)

    def in_python(self, name: str) -> str:
        """How a Toolbox callback of that name is called, for a message."""
        return f"{listed(self.toolbox.outputs)} = {name}({listed(self.toolbox.inputs)})"


class Row:
    """A routine in every language. It has a Toolbox form if `toolbox` gives that list."""

    def __init__(
        self,
        name: str,
        *declarations: str,
        long_name: str = "",
        callbacks: Mapping[str, Form] = {},
        fortran: Mapping[str, str] = {},
        toolbox: str = "",
        help: str = "",
        sets_option: bool = False,
        in_matlab: str = "",
        has_only_doubles: bool = False,
    ) -> None:
        """
        fortran      each Fortran name, and its list
        help         that of the .m file: a line, and then paragraphs. `{objfun}` shows that form
        sets_option  it only changes the saved arrays, so MATLAB may recall an earlier answer
        in_matlab    the statement that does its work there, with no call of Python
        has_only_doubles   MATLAB gets its integers as doubles, as from the Foundation Toolbox
        """
        self.name, self.long_name, self.callbacks = name, long_name, callbacks
        self.help, self.sets_option, self.in_matlab = cleandoc(help), sets_option, in_matlab
        self.has_only_doubles = has_only_doubles
        declared = Declarations(name, "\n".join(declarations), callbacks)
        self.fortran = [declared.signature(*pair) for pair in fortran.items()]
        self.toolbox = declared.toolbox(toolbox)
        self.toolbox_names = [known for known in (name, long_name) if known and toolbox]


def listed(arguments: Iterable[Argument]) -> str:
    return ", ".join(argument.name for argument in arguments)
