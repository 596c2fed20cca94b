"""Evaluations of an expensive model: fetched ahead by workers, and kept in a journal.

The solvers ask the same questions in the same order as ever, and never learn who answered.

    questions.py   what is asked of a model, and what comes back; `solver.py`, who asks
    store.py       answers each question: from the journal, from a worker, or in this process
    audit.py       tests the answers that came from elsewhere, by `agreement.py` and `tangents.py`
    lookahead.py   which questions the engine will ask next
    errands.py     those that have gone to the workers
    workers.py     one interface to the `kinds.py` of workers, such as `processes.py` and
                   `cluster.py`, whose tasks wait in `throttle.py`
    shipping.py    carries a model to another process, and its exceptions back
    journal.py     the journal's file, `records.py` its format, and `disk.py` its lock and syncs
    replay.py      which of its records serve
    termination.py tidies up after SIGTERM; `lifetime.py` ends a worker and its programs
    progress.py    the lines on the terminal
"""
