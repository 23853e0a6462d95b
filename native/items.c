// An item starts on a new line, after a finished declaration or at words that only a
// declaration can begin with. The second rule keeps a missing brace inside one item.

#include "items.h"

#include <string.h>

#define NOWHERE ((size_t)-1)

typedef struct {
  const char *text;
  size_t length;
  ItemSink sink;
  void *context;
  size_t last_doc_close;
  size_t start;      // of the current item
  size_t indent;     // of its first line of code
  size_t body;       // its last outermost `{`, while nothing has followed the matching `}`
  size_t cut_short;  // a body that a `}` closed on an indented line of its own, perhaps too early
  size_t doc;        // a doc comment that is the previous token
  size_t resume;     // the line after the first `}` in column 0 that left braces open
  size_t braces, parens;
  bool finished;     // the previous token ended a declaration
  bool assigned;     // an outermost `=` was seen, so braces hold a value
  bool after_faults; // the previous token is `excuse` or a synonym, whose braces hold declarations
  bool in_interface, has_tokens;
} Splitter;

static const char *const BEFORE_FAULTS[] = {"faultdef", "excuse", "faultset", "faultconst", NULL};

static bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
static bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
// No branches, since this sees most bytes of a file at every keystroke.
static bool is_word(char c) { return ((unsigned)((c | 32) - 'a') < 26) | ((unsigned)(c - '0') < 10) | (c == '_'); }
static bool is_newline(char c) { return c == '\n' || c == '\r'; }
static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

static char at(const Splitter *s, size_t i) { return i < s->length ? s->text[i] : 0; }

static inline size_t pass(const Splitter *s, size_t i, bool (*test)(char)) {
  while (test(at(s, i))) i++;
  return i;
}

static bool word_is(const Splitter *s, size_t start, size_t end, const char *word) {
  return strlen(word) == end - start && !memcmp(s->text + start, word, end - start);
}

static bool word_in(const Splitter *s, size_t start, size_t end, const char *const *words) {
  for (; *words; words++) {
    if (word_is(s, start, end, *words)) return true;
  }
  return false;
}

static size_t after_block_comment(const Splitter *s, size_t i) {
  size_t depth = 0;
  do {
    bool opens = at(s, i) == '/' && at(s, i + 1) == '*', closes = at(s, i) == '*' && at(s, i + 1) == '/';
    depth += opens;
    depth -= closes;
    i += opens || closes ? 2 : 1;
  } while (depth && i < s->length);
  return i;
}

static size_t after_quoted(const Splitter *s, size_t i) {
  char quote = s->text[i];
  // Raw strings and byte literals may span lines.
  bool spans = quote == '`' || (i >= 3 && word_is(s, i - 3, i, "b64")) || (i >= 1 && s->text[i - 1] == 'x');
  for (size_t j = i + 1; j < s->length; j++) {
    char c = s->text[j];
    if (c == quote) return j + 1;
    if (is_newline(c) && !spans) return j;
    if (c == '\\' && !spans) j += at(s, j + 1) == '\r' && at(s, j + 2) == '\n' ? 2 : 1;
  }
  return spans ? i + 1 : s->length;
}

// `fn Type name(` declares a function, where `fn Type(` starts a lambda or a function type.
static bool names_a_function(const Splitter *s, size_t i) {
  size_t words = 0;
  bool ends_in_name = false;
  while (i < s->length && !is_newline(at(s, i)) && !(at(s, i) == '(' && at(s, i + 1) != '<')) {
    if (is_word(at(s, i))) {
      ends_in_name = ++words > 1 && !is_upper(at(s, i)) && s->text[i - 1] != '@';
      i = pass(s, i, is_word);
    } else {
      ends_in_name &= is_blank(at(s, i++));
    }
  }
  return ends_in_name && at(s, i) == '(';
}

static bool only_starts_a_declaration(const Splitter *s, size_t start) {
  static const char *const ALWAYS[] = {"import", "macro", "enum", "interface", "extern", NULL};
  static const char *const BEFORE_A_TYPE[] = {
      "struct", "union", "bitstruct", "def", "distinct", "alias", "typedef", "constdef", "constset", "cenum", NULL,
  };
  static const char *const BEFORE_AN_ATTRIBUTE[] = {"attrdef", "attrmacro", "attrgroup", NULL};
  size_t end = pass(s, start, is_word), next = pass(s, end, is_blank);
  if (next == end) return false;
  if (word_is(s, start, end, "fn")) return !s->in_interface && names_a_function(s, next);
  if (word_is(s, start, end, "module")) return !s->assigned;
  if (word_in(s, start, end, BEFORE_FAULTS)) return is_upper(at(s, next)) || at(s, next) == '{';
  if (word_in(s, start, end, BEFORE_AN_ATTRIBUTE)) return at(s, next) == '@';
  return word_in(s, start, end, ALWAYS) || (word_in(s, start, end, BEFORE_A_TYPE) && is_upper(at(s, next)));
}

// One that the next doc comment or the end of the file finds still open ends before its declaration.
static size_t after_doc(const Splitter *s, size_t i) {
  size_t declaration = NOWHERE;
  for (i += 2; i < s->length; i++) {
    if (s->text[i] == '*' && at(s, i + 1) == '>') return i + 2;
    if (!is_newline(s->text[i])) continue;
    if (declaration == NOWHERE && is_lower(at(s, i + 1)) && only_starts_a_declaration(s, i + 1)) declaration = i;
    if (declaration != NOWHERE && (i > s->last_doc_close || (at(s, i + 1) == '<' && at(s, i + 2) == '*'))) break;
  }
  return declaration == NOWHERE ? s->length : declaration;
}

static size_t last_doc_close(const char *text, size_t length) {
  size_t last = 0;
  for (const char *star = text; (star = memchr(star, '*', length - (size_t)(star - text))); star++) {
    if (star + 1 < text + length && star[1] == '>') last = (size_t)(star - text) + 2;
  }
  return last;
}

static size_t indent_before(const Splitter *s, size_t i) {
  size_t width = 0;
  while (i && is_blank(s->text[--i])) width += s->text[i] == '\t' ? 4 : 1;
  return width;
}

static bool cut(Splitter *s, size_t next) {
  bool has_body = s->body != NOWHERE && s->body < next && !s->assigned;
  if (!s->sink(s->context, s->start, has_body ? s->body - s->start : 0)) return false;
  *s = (Splitter){s->text, s->length, s->sink, s->context, s->last_doc_close,
                  .start = next, .body = NOWHERE, .cut_short = NOWHERE, .doc = NOWHERE, .resume = NOWHERE};
  return true;
}

// Where the next item starts, given that the first token of a line is at `i`.
static size_t boundary(const Splitter *s, size_t i) {
  char c = s->text[i];
  if (!s->has_tokens) return NOWHERE;
  // What is indented further is taken for the rest of a body that had a `}` too many.
  bool may_start = is_word(c) || c == '$' || (c == '<' && at(s, i + 1) == '*');
  if (s->finished && may_start && indent_before(s, i) <= s->indent) return i;
  if (!is_lower(c) || !only_starts_a_declaration(s, i)) return NOWHERE;
  // An indented declaration is meant to be inside the braces, and is reported there as misplaced.
  if (s->braces && indent_before(s, i) > s->indent) return NOWHERE;
  if (s->braces && s->resume != NOWHERE) return s->resume;
  return s->doc != NOWHERE ? s->doc : i;
}

// `List{int}` and `(Point){1}` end no declaration, so a `}` counts only when it ends its line.
static bool ends_line(const Splitter *s, size_t i) {
  i = pass(s, i, is_blank);
  return i >= s->length || is_newline(at(s, i)) || at(s, i) == '/';
}

static bool is_indented_first(const Splitter *s, size_t i) {
  size_t start = i;
  while (start && is_blank(s->text[start - 1])) start--;
  return start && is_newline(s->text[start - 1]) && indent_before(s, i) > s->indent;
}

static size_t after_token(Splitter *s, size_t i) {
  char c = s->text[i];
  bool outermost = !s->braces && !s->parens, after_faults = s->after_faults;
  s->after_faults = false;
  if (c == '<' && at(s, i + 1) == '*' && at(s, i + 2) != '>') {
    s->doc = i;
    s->finished = false;
    return after_doc(s, i);
  }
  s->doc = NOWHERE;
  s->finished = false;
  if (!s->has_tokens) s->indent = indent_before(s, i);
  s->has_tokens = true;
  if (!s->braces) s->body = NOWHERE;
  if (is_word(c)) {
    size_t end = pass(s, i, is_word);
    if (outermost && word_is(s, i, end, "interface")) s->in_interface = true;
    s->after_faults = outermost && word_in(s, i, end, BEFORE_FAULTS);
    return end;
  }
  switch (c) {
    case '"': case '\'': case '`':
      return after_quoted(s, i);
    case '(':
      s->parens += !s->braces;
      break;
    case ')':
      s->parens -= !s->braces && s->parens;
      break;
    case '=':
      s->assigned |= outermost && at(s, i + 1) != '>';
      break;
    case ';':
      s->finished = outermost;
      break;
    case '{':
      if (outermost && !after_faults) s->body = i;
      s->braces++;
      break;
    case '}':
      if (s->braces == 1 && s->cut_short == NOWHERE && !s->assigned && is_indented_first(s, i)) s->cut_short = s->body;
      // A `}` too many shows that the body went on. The header then stays, and the edit is one of the body.
      if (!s->braces && s->cut_short != NOWHERE) {
        s->body = s->cut_short;
        s->assigned = false;
      }
      s->braces -= s->braces > 0;
      if (i && is_newline(s->text[i - 1]) && ends_line(s, i + 1) && s->braces && s->resume == NOWHERE) {
        s->resume = i + 1;
      }
      s->finished = !s->braces && !s->parens && !s->assigned && ends_line(s, i + 1);
      break;
  }
  return i + 1;
}

bool c3_split_items(const char *text, size_t length, ItemSink sink, void *context) {
  Splitter s = {text, length, sink, context, last_doc_close(text, length),
                .body = NOWHERE, .cut_short = NOWHERE, .doc = NOWHERE, .resume = NOWHERE};
  bool line_start = true;
  size_t i = 0, rewound = 0;
  while (i < length) {
    char c = text[i];
    if (is_newline(c) || is_blank(c)) {
      line_start |= is_newline(c);
      i++;
    } else if ((c == '/' && at(&s, i + 1) == '/') || (!i && c == '#' && at(&s, 1) == '!')) {
      while (i < length && !is_newline(text[i])) i++;
    } else if (c == '/' && at(&s, i + 1) == '*') {
      i = after_block_comment(&s, i);
    } else {
      // Text is read again at most once, which keeps the split linear.
      if (i < rewound) s.resume = NOWHERE;
      size_t next = line_start ? boundary(&s, i) : NOWHERE;
      if (next != NOWHERE && next > s.start) {
        if (!cut(&s, next)) return false;
        rewound = i + 1;
        i = next;
      } else {
        line_start = false;
        i = after_token(&s, i);
      }
    }
  }
  return cut(&s, length);
}
