from crawlcomm.auto.lists.addresses import address_pattern, is_below, is_file_and_folder, nearness


def test_only_a_file_beside_a_folder_may_be_a_second_page():
    assert is_file_and_folder("/intro.html", "/intro/")
    assert not is_file_and_folder("/intro", "/intro/")
    assert not is_file_and_folder("/intro", "/intro.html")


def test_a_page_is_not_below_another_folder_whose_name_is_as_long():
    assert is_below("a.test/tea/green", "a.test/tea")
    assert not is_below("a.test/rye/dark", "a.test/tea")


def test_posts_of_different_years_share_a_pattern_but_posts_and_products_do_not():
    assert address_pattern("a.test/2023/tea") == address_pattern("a.test/2024/milk")
    assert address_pattern("a.test/blog/tea") != address_pattern("a.test/shop/tea")


def test_a_folder_above_the_start_is_nearer_than_a_page_with_the_same_words():
    start = "a.test/shop/tea/green"
    assert nearness("a.test/shop/tea", start) > nearness("a.test/tea/shop", start)
