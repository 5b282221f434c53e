"""The examples that stand beside each pattern are true."""

import pytest

from generator.orders.words.shapes import SHAPES
from generator.orders.words.tokens import shaped_tokens

EXAMPLES = [(each, shape.role) for shape in SHAPES for each in shape.examples.split("; ") if each]


@pytest.mark.parametrize(("example", "role"), EXAMPLES, ids=str)
def test_an_example_is_one_token_of_its_shape(example, role):
    token = list(shaped_tokens(example))[-1]
    assert (token.start, token.end) == (0, len(example))
    assert role in (token.role, token.meaning)
