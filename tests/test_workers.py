import threading

import pytest

from lexforge.workers import Workers


@pytest.mark.parametrize("count", [1, 2])
def test_items_made_ahead_keep_their_order_and_their_errors(count):
    threads = set()

    def items():
        threads.add(threading.get_ident())
        yield from range(10)
        raise OSError("the disk is full")

    assert list(Workers(count).ahead(range(10))) == list(range(10))
    with pytest.raises(OSError, match="full"):
        list(Workers(count).ahead(items()))
    assert (threads == {threading.get_ident()}) == (count == 1)
