"""The shared word classes, and the joining of them."""

import ast
import inspect
from collections import Counter

from handlers.language import vocabulary
from handlers.language.phrases import any_of
from handlers.language.words import plain_words, split


def test_a_word_is_listed_in_one_class():
    lists = [each for each in ast.parse(inspect.getsource(vocabulary)).body if isinstance(each, ast.Assign)]
    classes = [getattr(vocabulary, each.targets[0].id) for each in lists if isinstance(each.value, ast.Call)]
    counts = Counter(plain_words(phrase) for words in classes for phrase in words.listed)

    assert counts[("cancel",)] == 1
    assert [phrase for phrase, count in counts.items() if count > 1] == []


def test_a_joined_list_finds_the_longest_phrase_of_any_part_and_changes_neither():
    short, long = any_of("stand"), any_of("stand down")
    joined = short | long | "hold|hold off"

    assert joined.match(split("stand down Engine 1"), 0).meanings == ("stand down",)
    assert joined.match(split("stand by"), 0).meanings == ("stand",)
    assert joined.match(split("hold off"), 0).end == 2
    assert short.match(split("stand down"), 0).end == 1
    assert long.match(split("hold"), 0) is None
