#include "base/values.h"
#include "tests/support/unit.h"

TEST(a_long_list_of_texts_keeps_each_once_and_in_order) {
  struct texts texts = {0};
  for (size_t i = 0; i < 3000; i++)
    assert_int_equal(texts_add_format(&texts, "%zu", i % 1000), i % 1000);
  assert_int_equal(texts.count, 1000);
  assert_int_equal(texts_find(texts, "1000"), NOT_FOUND);
  assert_int_equal(texts_find(texts, NULL), NOT_FOUND);
}

TEST(a_text_is_found_however_it_was_added_but_not_in_an_earlier_copy) {
  struct texts texts = {0};
  for (size_t i = 0; i < 20; i++)
    texts_add_format(&texts, "%zu", i);
  struct texts earlier = texts;
  LIST_ADD(&texts, "plain");
  LIST_ADD(&texts, "plain");
  assert_int_equal(texts_find(texts, "plain"), 20);
  assert_int_equal(texts_add_new(&texts, "new"), 22);
  assert_int_equal(texts_find(texts, "plain"), 20);
  assert_false(texts_hold(earlier, "new"));
}

TEST(items_are_filed_under_their_keys_in_the_order_that_they_came) {
  struct places_by_key by_digit = {0};
  for (size_t i = 7; i < 107; i++)
    ADD_UNDER_KEY(&by_digit, pool_format("%zu", i % 10), i);
  assert_int_equal(by_digit.count, 10);
  assert_int_equal(by_digit.items[0].items[1], 17);
  assert_int_equal(LIST_UNDER_KEY(by_digit, "3").items[9], 103);
  assert_int_equal(LIST_UNDER_KEY(by_digit, "x").count, 0);
}

TEST(sorting_keeps_the_order_of_equal_items) {
  struct places numbers = {0};
  for (size_t i = 0; i < 1000; i++)
    LIST_ADD(&numbers, i);
  LIST_SORT(number, numbers, number % 10);
  for (size_t i = 0; i < 1000; i++)
    assert_int_equal(numbers.items[i], i % 100 * 10 + i / 100);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_long_list_of_texts_keeps_each_once_and_in_order),
      cmocka_unit_test(a_text_is_found_however_it_was_added_but_not_in_an_earlier_copy),
      cmocka_unit_test(items_are_filed_under_their_keys_in_the_order_that_they_came),
      cmocka_unit_test(sorting_keeps_the_order_of_equal_items),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
