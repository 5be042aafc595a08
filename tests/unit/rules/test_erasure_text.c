/* What an erasure finds in typed text, and what it leaves. */
#include "rules/erasure.h"
#include "support/check.h"

static void typed_text_loses_the_person_and_nothing_else(void **state)
{
    static const struct {
        const char *text, *wanted; /* NULL if it stays. */
    } cases[] = {
        {"Ann Sample's guest; ANN SAMPLE", "[#7]'s guest; [#7]"},
        {"Joann Sample, Ann Samples, éAnn Sample, Ann Sampleé", NULL},
        {"Bill paid the bill", "[#7] paid the bill"},
        {"找王样和王样本，Bill先生", "找[#7]和王样本，[#7]先生"},
        {"Mary Ann Sample", NULL},
        {"room 12, 王先生", NULL},
        {"tel:10055500123.", "tel:[#7]."},
        {"+86 (100) 5550-0123", "+[#7]"},
        {"555 0199 or 5550199", "[#7] or [#7]"},
        {"100555001234, 199 5550 0123, 555 019", NULL},
        {"{\"note\":\"\\u738b\\u6837\",\"door\":\"Bill\"}",
         "{\"note\":\"[#7]\",\"door\":\"Bill\"}"},
        {"{not JSON, Bill", "{not JSON, [#7]"},
        {"[#7]", NULL},
    };
    static const char *const names[] = {"Ann Sample", "Bill", "王样", "王", "12"};
    struct erasure erasure;
    (void)state;
    erasure_init(&erasure, 7);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        erasure_note(&erasure, erasure.names, names[i]);
    erasure_note(&erasure, erasure.phones, "+86 100 5550 0123 / 555-0199");
    erasure_note(&erasure, erasure.other_names, "王样本");
    erasure_note(&erasure, erasure.other_names, "Mary Ann Sample");

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer out = {0};
        bool changed = erasure_rewrite(&erasure, "note", cases[i].text, NULL, &out);
        assert_string_equal(changed ? buffer_text(&out) : "(stays)",
                            cases[i].wanted ? cases[i].wanted : "(stays)");
        assert_true(!changed || erasure_may_concern(&erasure, cases[i].text));
        buffer_free(&out);
    }
    assert_false(erasure.out_of_memory);
    erasure_free(&erasure);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_text_loses_the_person_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
