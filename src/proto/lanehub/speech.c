/* Sentences, numbers and amounts as sequences of clips. */
#include <gatehouse/lanehub_proto.h>

#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define LARGEST_NUMBER INT64_C(999999999999)

enum {
    FEN_PER_YUAN = 100,
    FEN_PER_JIAO = 10,
};

/* Goes on counting when the speech is full, so that its users check once, at the end. */
static void add(gh_lanehub_speech *speech, const gh_lanehub_clip *clip)
{
    if (speech->count < GH_LANEHUB_MAX_CLIPS)
        speech->clips[speech->count] = clip->address;
    speech->count++;
}

/* The longest clip that `words` starts with, or the end of the table. */
static const gh_lanehub_clip *longest_match(const char *words)
{
    const gh_lanehub_clip *best = NULL;
    const gh_lanehub_clip *clip = gh_lanehub_clips;
    for (; clip->words; clip++)
        if (text_starts_with(words, clip->words) &&
            (!best || strlen(clip->words) > strlen(best->words)))
            best = clip;
    return best ? best : clip;
}

static void add_word(gh_lanehub_speech *speech, const char *word)
{
    add(speech, longest_match(word));
}

static void add_digit(gh_lanehub_speech *speech, int64_t digit)
{
    add_word(speech, (char[]){(char)('0' + digit), '\0'});
}

/* 12 is 十二, but 112 is 一百一十二; and skipped places are one 零, as in 一千零五. */
static void add_number(gh_lanehub_speech *speech, int64_t number, bool leading)
{
    static const struct {
        int64_t value;
        const char *word;
    } places[] = {{100000000, "亿"}, {10000, "万"}, {1000, "千"}, {100, "百"}, {10, "十"}};

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        int64_t place = places[i].value;
        if (number < place)
            continue;
        if (!leading || number >= 20)
            add_number(speech, number / place, leading);
        add_word(speech, places[i].word);
        int64_t rest = number % place;
        if (rest > 0 && rest < place / 10)
            add_digit(speech, 0);
        if (rest > 0)
            add_number(speech, rest, false);
        return;
    }
    add_digit(speech, number);
}

static gh_status keep(gh_lanehub_speech *speech, const gh_lanehub_speech *longer, gh_error *err)
{
    if (longer->count > GH_LANEHUB_MAX_CLIPS)
        return FAIL(err, GH_LIMIT, "that takes %zu clips, and a lane says at most 48 at a time",
                    longer->count);
    *speech = *longer;
    return GH_OK;
}

gh_status gh_lanehub_say_amount(gh_lanehub_speech *speech, int64_t fen, gh_error *err)
{
    if (fen < 0 || fen / FEN_PER_YUAN > LARGEST_NUMBER)
        return FAIL(err, GH_INVALID, "the voice cannot say an amount of %lld fen", (long long)fen);
    gh_lanehub_speech longer = *speech;
    int64_t yuan = fen / FEN_PER_YUAN;
    int64_t jiao = fen % FEN_PER_YUAN / FEN_PER_JIAO;
    if (yuan > 0 || fen == 0) {
        add_number(&longer, yuan, true);
        add_word(&longer, "元");
    }
    if (jiao > 0) {
        add_digit(&longer, jiao);
        add_word(&longer, "角");
    }
    if (fen % FEN_PER_JIAO > 0) {
        if (yuan > 0 && jiao == 0)
            add_digit(&longer, 0);
        add_digit(&longer, fen % FEN_PER_JIAO);
        add_word(&longer, "分");
    }
    return keep(speech, &longer, err);
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Adds the number that `words` starts with, and returns what follows it. */
static const char *add_written_number(gh_lanehub_speech *speech, const char *words)
{
    int64_t number = 0;
    for (; is_digit(*words) && number <= LARGEST_NUMBER / 10; words++)
        number = number * 10 + (*words - '0');
    add_number(speech, number, true);
    return words;
}

gh_status gh_lanehub_say_words(gh_lanehub_speech *speech, const char *words, gh_error *err)
{
    gh_lanehub_speech longer = *speech;
    bool in_plate = false;
    while (*words) {
        if (*words == ' ') {
            in_plate = false;
            words++;
        } else if (is_digit(*words) && !in_plate) {
            words = add_written_number(&longer, words);
        } else {
            const gh_lanehub_clip *clip = longest_match(words);
            if (!clip->words)
                return FAIL_FIELD(err, GH_INVALID, "text",
                                  "the voice has no clip for the start of \"%s\"", words);
            add(&longer, clip);
            in_plate = is_digit(*words) || (*words >= 'A' && *words <= 'Z');
            words += strlen(clip->words);
        }
    }
    return keep(speech, &longer, err);
}
