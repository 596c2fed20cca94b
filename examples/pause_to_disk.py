"""Keep an e04uf solve in a file between evaluations.

The arguments are the solve's whole state, so each call of `advance` could be made by a different
process, on a different day: when a simulation has finished, say.
"""

import pickle
import tempfile
from pathlib import Path

import numpy as np

from naglike import e04uf, e04wb


def begin(file: Path) -> None:
    """Minimise exp(x1) + exp(2 x2) subject to x1 + x2 >= 1."""
    cwsav, lwsav, iwsav, rwsav, _ = e04wb("e04uf")
    state = {
        "irevcm": 0, "a": [1, 1], "bl": [-np.inf, -np.inf, 1], "bu": [np.inf] * 3, "iter": 0,
        "istate": [0] * 3, "c": [], "cjac": [], "clamda": [0] * 3, "objf": 0, "objgrd": [0, 0],
        "r": np.zeros((2, 2)), "x": [0, 1], "iwork": [0] * 7, "work": [0] * 63,
        "cwsav": cwsav, "lwsav": lwsav, "iwsav": iwsav, "rwsav": rwsav,
    }  # fmt: skip
    file.write_bytes(pickle.dumps(state))


def advance(file: Path) -> bool:
    """Answer one request. False once the solve is over."""
    state = pickle.loads(file.read_bytes())
    outputs = e04uf(**state)
    if outputs.irevcm == 0:
        print(f"ifail {outputs.ifail}: x = {outputs.x[0]:.4f} {outputs.x[1]:.4f}")
        return False
    state |= {name: value for name, value in outputs._asdict().items() if name in state}
    rates = np.array([1, 2])
    terms = np.exp(rates * outputs.x)
    state |= {"objf": terms.sum(), "objgrd": rates * terms}
    file.write_bytes(pickle.dumps(state))
    return True


with tempfile.TemporaryDirectory() as folder:
    checkpoint = Path(folder) / "solve.pickle"
    begin(checkpoint)
    while advance(checkpoint):
        pass
