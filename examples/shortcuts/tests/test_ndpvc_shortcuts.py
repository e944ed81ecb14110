import ndpvc_shortcuts

from ndpvc.testing import check_plugin


def test_every_strategy_keeps_the_contract():
    assert check_plugin(ndpvc_shortcuts)
