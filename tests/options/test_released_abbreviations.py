"""Whatever the last release accepted as an option keeps its meaning as options are added."""

from contextlib import suppress
from copy import copy
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from support.options import values_in

from naglike.options.grammar import OptionError, find
from naglike.routines.catalogue import E04UC, E04US, E04WD

HERE = Path(__file__).parent
every_table = pytest.mark.parametrize("routine", [E04UC, E04US, E04WD], ids=lambda r: r.name)


def released(routine):
    """The shortest forms of each keyword."""
    lines = (HERE / "released_abbreviations.txt").read_text().splitlines()[1:]
    rows = (line.split(" | ") for line in lines)
    return {phrase: forms.split(", ") for name, phrase, forms in rows if name == routine.name}


def abbreviations(phrase):
    words = phrase.lower().split()
    prefixes = [[word[:k] for k in range(1, len(word) + 1)] for word in words]
    for count in range(1, len(words) + 1):
        yield from map(list, product(*prefixes[:count]))
        yield ["".join(words[:count])]


@every_table
def test_the_shortest_forms_keep_their_meaning(routine):
    keywords = {keyword.phrase: keyword for keyword in routine.table.keywords}
    assert len(released(routine)) > 30
    for phrase, forms in released(routine).items():
        meant = keywords[phrase]
        for form in (*forms, phrase.lower()):
            found = find(routine.table, form.split(), takes_number=meant.value is None)
            assert (found.options, found.value) == (meant.options, meant.value), form


@every_table
def test_no_form_of_a_new_keyword_is_taken_from_an_old_one(routine):
    phrases, old = released(routine), copy(routine.table)
    old.keywords = [keyword for keyword in old.keywords if keyword.phrase in phrases]
    forms = (
        form
        for keyword in routine.table.keywords
        if keyword.phrase not in phrases
        for form in abbreviations(keyword.phrase)
    )
    for form, takes_number in product(forms, (True, False)):
        meant = None
        with suppress(OptionError):
            meant = find(old, form, takes_number)
        assert meant is None or find(routine.table, form, takes_number) == meant


def test_arrays_saved_before_an_option_existed_give_it_its_default():
    with np.load(HERE.parent / "saved_formats" / "version1_e04wd_options.npz") as arrays:
        values = values_in(*arrays.values())
    assert (values["Penalty Parameter"], values["Hessian Flush"]) == (0, 99999999)
