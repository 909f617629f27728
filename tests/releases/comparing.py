def assert_same(today, released, where, respelled=str):
    """Fields may have been added since. Records, words and values may not differ."""
    if isinstance(released, dict):
        for name, value in released.items():
            assert name in today, f"{where} lacks {name}"
            assert_same(today[name], value, f"{where} / {name}", respelled)
    elif isinstance(released, list):
        assert len(today) == len(released), where
        for number, value in enumerate(released):
            assert_same(today[number], value, f"{where} / {number}", respelled)
    elif "/ values / body_" in where:
        assert today == respelled(released), where
    else:
        assert today == released, where
