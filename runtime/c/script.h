/* Parses one line of an input script (docs/formats.md). The host of a C program reads its steps with it,
 * and so does ceuc itself for the other backends, so that all agree on what a script means.
 * signatures.h comes first. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CEU_STEP_NOTHING = -2, CEU_STEP_TIME = -1 };

typedef struct {
  int is_set;
  unsigned long long integer; /* for a text, its length */
  double number;
  const char* text;
} tceu_value;

typedef struct {
  char* at;   /* the rest of the line */
  char* word; /* what is being read, or what is wrong */
  int input;  /* an index into the table, or a CEU_STEP_ */
  long long microseconds;
  char error[256];
} tceu_step;

static int ceu_script_fail(tceu_step* step, const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(step->error, sizeof step->error, format, values);
  va_end(values);
  return 0;
}

static int ceu_script_is_digit(char c) { return c >= '0' && c <= '9'; }

static int ceu_script_is_comment(const char* at) { return at[0] == '#' || (at[0] == '/' && at[1] == '/'); }

static int ceu_script_ends_word(const char* at) { return !*at || strchr(" \t\r", *at) || ceu_script_is_comment(at); }

/* Moves to the next word, and gives its length: 0 at the end of the step. */
static int ceu_script_word(tceu_step* step) {
  step->at += strspn(step->at, " \t\r");
  step->word = step->at;
  while (!ceu_script_ends_word(step->at)) step->at++;
  return (int)(step->at - step->word);
}

static int ceu_script_word_is(const tceu_step* step, const char* text) {
  size_t length = (size_t)(step->at - step->word);
  return strlen(text) == length && strncmp(step->word, text, length) == 0;
}

static int ceu_script_expected(tceu_step* step, const char* what) {
  int length = (int)(step->at - step->word);
  return ceu_script_fail(step, "expected %s, not `%.*s`", what, length < 40 ? length : 40, step->word);
}

/* Names the invisible or look-alike character that a word processor leaves in a line, if there is one. */
static const char* ceu_script_lookalike(const char* word) {
  if (strstr(word, "\xC2\xA0")) return "a no-break space: use a plain space";
  if (strstr(word, "\xE2\x80\x9C") || strstr(word, "\xE2\x80\x98")) return "a curly quote: use a straight one";
  return NULL;
}

static int ceu_script_time(tceu_step* step) {
  static const char* const units[] = {"h", "min", "s", "ms", "us"};
  static const long long scales[] = {3600000000LL, 60000000LL, 1000000LL, 1000LL, 1LL};
  const long long longest = 3600000000LL * 24 * 366 * 10;
  char* at = step->word;
  int unit = 0;
  while (at < step->at) {
    long long count;
    size_t length;
    if (!ceu_script_is_digit(*at)) break;
    count = strtoll(at, &at, 10);
    length = strspn(at, "himnsu");
    while (unit < 5 && (strlen(units[unit]) != length || strncmp(at, units[unit], length) != 0)) unit++;
    if (unit == 5) return ceu_script_expected(step, "a time such as `500ms` or `1min30s`");
    if (count > (longest - step->microseconds) / scales[unit])
      return ceu_script_fail(step, "one step lasts at most ten years");
    step->microseconds += count * scales[unit++];
    at += length;
  }
  step->input = CEU_STEP_TIME;
  return at == step->at || ceu_script_expected(step, "a time such as `500ms` or `1min30s`");
}

/* Decodes a quoted text or character in place. */
static int ceu_script_quoted(tceu_step* step, tceu_value* value) {
  static const char escapes[] = "nrt\\\"'", meanings[] = "\n\r\t\\\"'", hex[] = "0123456789abcdefABCDEF";
  char quote = *step->word;
  char *from = step->word + 1, *to = from;
  value->text = to;
  while (*from != quote) {
    if (!*from) return ceu_script_fail(step, "the closing %c is missing", quote);
    if (*from != '\\') {
      *to++ = *from++;
    } else if (from[1] == 'x' && strspn(from + 2, hex) >= 2) {
      char digits[3] = {0, 0, 0};
      memcpy(digits, from + 2, 2);
      *to++ = (char)strtol(digits, NULL, 16);
      from += 4;
    } else if (from[1] && strchr(escapes, from[1])) {
      *to++ = meanings[strchr(escapes, from[1]) - escapes];
      from += 2;
    } else {
      step->word = from;
      return ceu_script_fail(step, "unknown escape: use \\n, \\r, \\t, \\\\, \\\", \\' or \\xHH");
    }
  }
  step->at = from + 1;
  *to = 0;
  value->integer = (unsigned long long)(to - value->text);
  return 1;
}

static int ceu_script_bool(tceu_step* step, tceu_value* value) {
  static const char* const words[] = {"false", "true", "off", "on", "no", "yes", "low", "high", "0", "1"};
  unsigned i;
  for (i = 0; i < sizeof words / sizeof *words; i++) {
    value->integer = i % 2;
    if (ceu_script_word_is(step, words[i])) return 1;
  }
  return ceu_script_expected(step, "`true` or `false`");
}

static int ceu_script_integer(tceu_step* step, const tceu_field* field, tceu_value* value) {
  int is_signed = field->kind == CEU_FIELD_SIGNED, negative = *step->word == '-', too_large = 0;
  unsigned long long largest = ~0ULL >> (64 - 8 * field->size + (size_t)is_signed);
  unsigned long long lowest = is_signed ? largest + 1 : 0;
  if (*step->word == '\'') {
    if (!ceu_script_quoted(step, value)) return 0;
    if (value->integer != 1) return ceu_script_fail(step, "expected one character between the quotes");
    value->integer = (unsigned char)*value->text;
  } else {
    char *digits = step->word + negative, *end = digits;
    errno = 0;
    if (ceu_script_is_digit(*digits))
      value->integer = strtoull(digits, &end, digits[1] == 'x' || digits[1] == 'X' ? 16 : 10);
    if (end == digits || end != step->at) return ceu_script_expected(step, "an integer");
    too_large = errno == ERANGE;
  }
  if (too_large || value->integer > (negative ? lowest : largest))
    return ceu_script_fail(step, "the value must be from %s%llu to %llu", is_signed ? "-" : "", lowest, largest);
  if (negative) value->integer = 0 - value->integer;
  return 1;
}

static int ceu_script_real(tceu_step* step, tceu_value* value) {
  char* end;
  value->number = strtod(step->word, &end);
  return end == step->at || ceu_script_expected(step, "a number");
}

static int ceu_script_value(tceu_step* step, const tceu_field* field, tceu_value* value) {
  memset(value, 0, sizeof *value);
  if (field->optional && ceu_script_word_is(step, "_")) return 1;
  value->is_set = 1;
  switch (field->kind) {
    case CEU_FIELD_BOOL: return ceu_script_bool(step, value);
    case CEU_FIELD_REAL: return ceu_script_real(step, value);
    case CEU_FIELD_TEXT:
      return *step->word == '"' ? ceu_script_quoted(step, value) : ceu_script_expected(step, "a quoted text");
    case CEU_FIELD_OPAQUE: return ceu_script_fail(step, "a script cannot give a value of this field's type");
    default: return ceu_script_integer(step, field, value);
  }
}

static int ceu_script_unknown_input(tceu_step* step, const tceu_signature* inputs) {
  int length = (int)(step->at - step->word), i;
  ceu_script_fail(step, "no input is named `%.*s`; the program has %s", length < 40 ? length : 40, step->word,
          inputs->name ? "" : "none");
  for (i = 0; inputs[i].name; i++) {
    size_t used = strlen(step->error);
    int fits = used + strlen(inputs[i].name) + 8 < sizeof step->error;
    snprintf(step->error + used, sizeof step->error - used, "%s%s", i ? ", " : "", fits ? inputs[i].name : "...");
    if (!fits) break;
  }
  return 0;
}

static int ceu_script_input(tceu_step* step, const tceu_signature* inputs, tceu_value* values) {
  const tceu_signature* input = inputs;
  int i;
  while (input->name && !ceu_script_word_is(step, input->name)) input++;
  if (!input->name) return ceu_script_unknown_input(step, inputs);
  step->input = (int)(input - inputs);
  for (i = 0; i < input->count && ceu_script_word(step); i++)
    if (!ceu_script_value(step, &input->fields[i], &values[i])) return 0;
  if (i == input->count && !ceu_script_word(step)) return 1;
  return ceu_script_fail(step, "`%s` takes %d value%s", input->name, input->count, input->count == 1 ? "" : "s");
}

static int ceu_script_step(tceu_step* step, const tceu_signature* inputs, tceu_value* values) {
  static const char header[] = "# ceuc inputs ";
  if (strncmp(step->at, header, sizeof header - 1) == 0 && ceu_script_is_digit(step->at[sizeof header - 1])) {
    step->at += sizeof header - 1;
    ceu_script_word(step);
    return ceu_script_word_is(step, "1") || ceu_script_expected(step, "a script of version 1");
  }
  if (!ceu_script_word(step)) return 1;
  if (!ceu_script_is_digit(*step->word)) return ceu_script_input(step, inputs, values);
  return ceu_script_time(step) && (!ceu_script_word(step) || ceu_script_expected(step, "one step a line"));
}

/* Reads `line`, which has `length` bytes and then a NUL, and may change it: texts point into it. `values` has room for
 * any payload. Gives 0 for a wrong line, with `step->error` about the word at `step->word`. */
static int ceu_script_parse(char* line, size_t length, const tceu_signature* inputs, tceu_value* values,
              tceu_step* step) {
  const char* lookalike;
  memset(step, 0, sizeof *step);
  step->input = CEU_STEP_NOTHING;
  step->at = step->word = line;
  if (strlen(line) != length) return ceu_script_fail(step, "the script is UTF-16 or binary: save it as UTF-8");
  if (strncmp(line, "\xEF\xBB\xBF", 3) == 0) step->at += 3;
  if (ceu_script_step(step, inputs, values)) return 1;
  lookalike = ceu_script_lookalike(step->word);
  return lookalike ? ceu_script_fail(step, "this line has %s", lookalike) : 0;
}
