from typing import Any, TypeAlias

import numpy as np

Form: TypeAlias = tuple[np.dtype, tuple[int, ...], tuple[int, ...]]

def assign(target: np.ndarray, source: np.ndarray, /) -> None: ...
def copy_if_exact(
    arrays: tuple[Any, ...], forms: tuple[Form, ...], first: int, /
) -> list[Any] | None: ...
