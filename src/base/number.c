#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROUND_SLACK 1e-12 /* relative: 0.2 over 0.1 must not count as more than 2 */

/* "1.500e-09" becomes "1.5e-9". */
static NumberText tidied(const char *printed)
{
    NumberText number;
    const char *exponent = strchr(printed, 'e');
    int length = (int)(exponent ? (size_t)(exponent - printed) : strlen(printed));
    if (strchr(printed, '.')) {
        while (length > 1 && printed[length - 1] == '0')
            length--;
        length -= length > 1 && printed[length - 1] == '.';
    }
    if (exponent)
        snprintf(number.text, sizeof number.text, "%.*se%d", length, printed,
                 (int)strtol(exponent + 1, NULL, 10));
    else
        snprintf(number.text, sizeof number.text, "%.*s", length, printed);
    return number;
}

NumberText number_text(double value, int digits)
{
    if (value == 0 || !isfinite(value))
        return tidied(value == 0 ? "0" : isnan(value) ? "nan" : value > 0 ? "inf" : "-inf");
    digits = digits < 1 ? 1 : digits > 17 ? 17 : digits;
    char printed[32];
    snprintf(printed, sizeof printed, "%.*e", digits - 1, value);
    const int exponent = (int)strtol(strchr(printed, 'e') + 1, NULL, 10);
    if (exponent >= -4 && exponent < 7)
        snprintf(printed, sizeof printed, "%.*f", exponent < digits ? digits - 1 - exponent : 0,
                 value);
    return tidied(printed);
}

NumberText number_exact(double value)
{
    NumberText number = number_text(value, 15);
    for (int digits = 16; digits <= 17 && strtod(number.text, NULL) != value; digits++)
        number = number_text(value, digits);
    return number;
}

bool number_read(const char *text, double *value)
{
    if (text[strspn(text, "0123456789+-.eE")])
        return false;
    char *end;
    const double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number))
        return false;
    *value = number;
    return true;
}

double number_round_step(double size)
{
    const double power = pow(10, floor(log10(size)));
    const double leading = size / power * (1 - ROUND_SLACK);
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

double number_random(uint64_t *seed)
{
    uint64_t bits = *seed += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return (double)((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
}
