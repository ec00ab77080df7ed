#include "support/support.h"

#include "base/builder.h"
#include "files/file.h"
#include "files/ini.h"

#include <iconv.h>

static const Ini *parsed(const char *text)
{
    Problems problems = {.arena = test_arena()};
    const Ini *ini = ini_parse(test_arena(), "a.ini", text, &problems);
    assert_string_equal(test_messages(&problems), "");
    return ini;
}

static const char *prose_of(const char *text, const char *keyword)
{
    return span_text(test_arena(), ini_prose(parsed(text)->sections.items, keyword));
}

static const char *errors_of(const char *text)
{
    Problems problems = {.arena = test_arena()};
    const Ini *ini = ini_parse(test_arena(), "a.ini", text, &problems);
    ini_check_keys(ini->sections.items, (const char *const[]){"title", "hint N", NULL}, &problems);
    return test_messages(&problems);
}

static void prose_keeps_its_quotes_and_comment_signs(void **state)
{
    const IniSection *section =
        parsed("[s]\nhint 1 = \"Zero!\" is close; see #2 \\\nb = 1 ; one\n")->sections.items;
    assert_string_equal(span_text(test_arena(), ini_numbered(section, "hint", 1)),
                        "\"Zero!\" is close; see #2 \\");
    assert_string_equal(span_text(test_arena(), ini_value(test_arena(), section, "b")), "1");
}

static void indented_lines_continue_and_remember_their_place(void **state)
{
    const char *text = "[s]\n  text = one\n    two = 2\n\n; aside\n\n\t[three]\n  next = 4\n";
    assert_string_equal(prose_of(text, "text"), "one\ntwo = 2\n\n[three]");
    const Span value = ini_prose(parsed(text)->sections.items, "text");
    assert_int_equal(span_line(span_part(value, value.end - 1, value.end)), 7);
    assert_string_equal(prose_of(text, "next"), "4");
}

static void keys_are_found_however_they_are_spelled(void **state)
{
    const char *spellings[] = {"[s]\nmax_age = 5", "[S] ; note\nMax Age: 5\n",
                               "[ s ]\n\tMAX-AGE=5  \n",
                               "[s]\nmax\xC2\xA0"
                               "age\xC2\xA0=\xC2\xA0"
                               "5\xC2\xA0\n"};
    for (int i = 0; i < COUNT_OF(spellings); i++)
        assert_string_equal(prose_of(spellings[i], "max_age"), "5");
    assert_string_equal(
        span_text(test_arena(),
                  ini_value(test_arena(), parsed("[s]\na = “x y”")->sections.items, "a")),
        "x y");
}

static void any_value_comes_through_the_shield_whole(void **state)
{
    static const char *const parts[] = {"a", "Z", " ", ";", "#", "\"", "'",  "\\",
                                        "%", "=", ":", "[", "]", "é",  "魚", "\033"};
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        Builder value = builder_new(test_arena());
        for (int length = trial * trial * 4; length > 0; length--)
            builder_add(&value, parts[(int)(test_random(&seed) * COUNT_OF(parts))]);
        const char *wanted = arena_printf(test_arena(), "\"%s\\", value.text);
        assert_string_equal(prose_of(arena_printf(test_arena(), "[s]\nk = %s\nz = 1", wanted), "k"),
                            wanted);
    }
}

static void faults_are_named_at_their_lines(void **state)
{
    const char *errors = errors_of("x = 1\n[s]\ntitle = a\nTitle = b\ntitel = c\nno sign\n[open\n");
    assert_contains(errors, "a.ini:1: 'x' comes before any [section]");
    assert_contains(errors, "a.ini:4: 'Title' is given twice (first on line 3)");
    assert_contains(errors, "a.ini:5: unknown key 'titel' in [s] (did you mean 'title'?)");
    assert_contains(errors, "a.ini:6: expected 'key = value'");
    assert_contains(errors, "a.ini:7: this section heading has no closing ]");
}

static const char *decoded_from(const char *encoding, const char *text)
{
    char *in = arena_printf(test_arena(), "%s", text), bytes[400], *out = bytes;
    size_t left = strlen(text), room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    assert_int_equal(left, 0);
    Error error;
    const char *clean = file_decode(test_arena(), "a.ini", bytes, out - bytes, &error);
    return clean ? clean : "refused";
}

static void a_file_reads_the_same_however_it_was_saved(void **state)
{
    const char *clean = "[s]\ntitle = El Niño – “1972”\nk = 1\n";
    const char *encodings[] = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "WINDOWS-1252"};
    for (int i = 0; i < COUNT_OF(encodings); i++) {
        assert_string_equal(decoded_from(encodings[i], clean), clean);
        assert_string_equal(
            decoded_from(encodings[i], "[s]\r\ntitle = El Niño – “1972”\rk = 1\r\r\n"), clean);
    }
    assert_string_equal(decoded_from("UTF-8",
                                     "\xEF\xBB\xBF[s]\ntitle = El Nin\xCC\x83o – “19\xE2\x80\x8B"
                                     "72”\nk = 1\n"),
                        clean);
}

static void a_stray_byte_spoils_no_other_letter(void **state)
{
    static const char mixed[] = "title = Ge\xEB Rüdô\x92s β\n";
    assert_string_equal(file_decode(test_arena(), "a.ini", mixed, strlen(mixed), &(Error){0}),
                        "title = Geë Rüdô’s β\n");
    static const char *const western[] = {"“CAFÉ”", "“IRMÃ”", "«\u00A0Été créé…\u00A0»", "Þýðing",
                                          "\u00A0\u00A0\u00A0\u00A0ação ······"};
    for (int i = 0; i < COUNT_OF(western); i++)
        assert_string_equal(decoded_from("WINDOWS-1252", western[i]), western[i]);
}

static void another_code_page_is_refused_at_its_line(void **state)
{
    /* "Population" in Windows-1251, Shift JIS and EUC-KR, "ecology" in GBK, and a katakana name. */
    static const char *const titles[] = {
        "\xCF\xEE\xEF\xF3\xEB\xFF\xF6\xE8\xFF", "\x8C\xC2\x91\xCC\x8C\x51",
        "\xB0\xB3\xC3\xBC\xB1\xBA", "\xC9\xFA\xCC\xAC\xD1\xA7", "\x83\x43\x83\x4A\x83\x69\x83\x53"};
    for (int i = 0; i < COUNT_OF(titles); i++) {
        Error error;
        const char *text = arena_printf(test_arena(), "[s]\r\n\r\ntitle = %s\r\n", titles[i]);
        assert_null(file_decode(test_arena(), "a.ini", text, strlen(text), &error));
        assert_contains(error.message, "save it as UTF-8");
        assert_int_equal(error.line, 3);
    }
}

static void what_is_no_text_is_refused_with_its_cause(void **state)
{
    Error error;
    assert_null(file_decode(test_arena(), "a.docx", "PK\3\4....", 8, &error));
    assert_contains(error.message, "word-processor");
    assert_null(file_decode(test_arena(), "a",
                            "\x7F"
                            "ELF\2\1\1\0\0\0\0\0",
                            12, &error));
    assert_contains(error.message, "not text");
    assert_null(file_read(test_arena(), "/dev/zero", FILE_MAX_INI, &error));
    assert_contains(error.message, "limit of 1 MB");
    assert_null(file_read(test_arena(), test_folder(), FILE_MAX_INI, &error));
    assert_contains(error.message, "directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prose_keeps_its_quotes_and_comment_signs),
        cmocka_unit_test(indented_lines_continue_and_remember_their_place),
        cmocka_unit_test(keys_are_found_however_they_are_spelled),
        cmocka_unit_test(any_value_comes_through_the_shield_whole),
        cmocka_unit_test(faults_are_named_at_their_lines),
        cmocka_unit_test(a_file_reads_the_same_however_it_was_saved),
        cmocka_unit_test(a_stray_byte_spoils_no_other_letter),
        cmocka_unit_test(another_code_page_is_refused_at_its_line),
        cmocka_unit_test(what_is_no_text_is_refused_with_its_cause),
    };
    return RUN_TESTS(tests);
}
