"""Evaluations of an expensive model: fetched ahead by workers, and kept in a journal.

The solvers ask the same questions in the same order as ever, and never learn who answered.

    questions.py   what is asked of a model, and what comes back
    store.py       answers each question: from the journal, from a worker, or in this process
    lookahead.py   which questions the engine will ask next
    workers.py     the kinds of `workers`, behind one interface
    shipping.py    carries a model to another process, and its exceptions back
    journal.py     the journal's file, and `records.py` its format
    agreement.py   whether two answers can have come from the same model
    progress.py    the line on the terminal
    optimizers.py  joins the store to the engine and to callbacks in the Toolbox's form
    equations.py   joins it to the root finders
"""
