// The tokens that a regular expression cannot describe, and those that depend on the C3 version.

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

#include <string.h>

enum Token {
  BLOCK_COMMENT,
  DOC_COMMENT_TEXT,
  DOC_LINE_END,
  DOC_CLOSE,
  RETURN_VALUE,
  INTEGER_LITERAL,
  REAL_LITERAL,
  VERSIONED_TYPE,
  LITERAL_OPEN,
  TIGHT_ORELSE,
  TIGHT_ELVIS,
  ERROR_SENTINEL,
};

// Editors load the parser without a version, and get a guess from the surrounding text.
enum { ANY_VERSION = 0, GENERIC_LOOKAHEAD = 512 };

typedef struct {
  int minor; // 6, 7, 8 or ANY_VERSION
  bool in_doc;
} Scanner;

static const struct {
  const char *name;
  int first, last;
} VERSIONED_TYPES[] = {
    {"anyfault", 6, 6}, {"isz", 6, 7}, {"sz", 8, 8}, {"untypedlist", 8, 8}, {"bfloat16", 5, 5},
};

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }
static bool is_lower(int32_t c) { return c >= 'a' && c <= 'z'; }
static bool is_word_start(int32_t c) { return is_lower(c) || (c >= 'A' && c <= 'Z') || c == '_'; }
static bool is_word(int32_t c) { return is_word_start(c) || is_digit(c); }
static bool is_newline(int32_t c) { return c == '\n' || c == '\r'; }
static bool is_blank(int32_t c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
static bool is_space(int32_t c) { return is_blank(c) || is_newline(c); }
static bool is_name_start(int32_t c) { return is_word_start(c) || c == '$' || c == '#'; }

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool take(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

static void pass_while(TSLexer *lexer, bool (*test)(int32_t)) {
  while (test(lexer->lookahead)) advance(lexer);
}

static bool emit(TSLexer *lexer, enum Token token) {
  lexer->result_symbol = token;
  return true;
}

// An unclosed comment runs to the end of the file, as it does in the compiler.
static bool scan_block_comment(TSLexer *lexer) {
  advance(lexer);
  if (!take(lexer, '*')) return false;
  for (unsigned depth = 1; depth && !lexer->eof(lexer);) {
    if (take(lexer, '*')) depth -= take(lexer, '/');
    else if (take(lexer, '/')) depth += take(lexer, '*');
    else advance(lexer);
  }
  lexer->mark_end(lexer);
  return emit(lexer, BLOCK_COMMENT);
}

// Prose ends at `*>`, or at a line that starts with `@` and a lowercase letter.
static bool scan_doc_text(Scanner *scanner, TSLexer *lexer) {
  bool at_line_start = true;
  for (;;) {
    lexer->mark_end(lexer);
    int32_t c = lexer->lookahead;
    if (lexer->eof(lexer)) break;
    advance(lexer);
    if (c == '*' && lexer->lookahead == '>') break;
    if (c == '@' && at_line_start && is_lower(lexer->lookahead)) break;
    at_line_start = is_newline(c) || (at_line_start && is_blank(c));
  }
  scanner->in_doc = true;
  return emit(lexer, DOC_COMMENT_TEXT);
}

// A contract ends with its line, unless its description follows on the next one.
static bool scan_doc_line_end(TSLexer *lexer) {
  lexer->mark_end(lexer);
  pass_while(lexer, is_space);
  int32_t c = lexer->lookahead;
  return c != ':' && c != '"' && c != '`' && emit(lexer, DOC_LINE_END);
}

// Takes any letters along, so that a bad digit or suffix is one bad literal.
static bool scan_number(TSLexer *lexer) {
  bool hex = take(lexer, '0') && (take(lexer, 'x') || take(lexer, 'X'));
  bool real = false, has_point = false;
  for (;;) {
    lexer->mark_end(lexer);
    int32_t c = lexer->lookahead, lower = c | 32;
    if (c == '.' && !has_point) {
      advance(lexer);
      if (lexer->lookahead == '.') break;
      real = has_point = true;
    } else if (is_word(c)) {
      advance(lexer);
      if (lower == (hex ? 'p' : 'e')) {
        real = has_point = true;
        if (!take(lexer, '+')) take(lexer, '-');
      } else if (!hex && (lower == 'f' || lower == 'd')) {
        real = true;
      }
    } else {
      break;
    }
  }
  return emit(lexer, real ? REAL_LITERAL : INTEGER_LITERAL);
}

// Whether the text after a word makes it a type: `word name`, `word* name` or `word) name`.
static bool looks_like_type(TSLexer *lexer, bool guess_freely) {
  bool spaced = is_blank(lexer->lookahead);
  if (guess_freely) {
    if (take(lexer, ')')) return is_name_start(lexer->lookahead) || lexer->lookahead == '(';
    if (take(lexer, '[')) return lexer->lookahead == ']' || lexer->lookahead == '<';
    if (take(lexer, ':')) return lexer->lookahead == ':';
    if (take(lexer, '*') || take(lexer, '?') || take(lexer, '!')) {
      return is_blank(lexer->lookahead) || lexer->lookahead == ')';
    }
  }
  pass_while(lexer, is_blank);
  return spaced && is_name_start(lexer->lookahead);
}

static bool scan_word(Scanner *scanner, TSLexer *lexer, const bool *valid) {
  char word[16];
  size_t length = 0;
  while (is_word(lexer->lookahead)) {
    if (length == sizeof word - 1) return false;
    word[length++] = (char)lexer->lookahead;
    advance(lexer);
  }
  word[length] = 0;
  lexer->mark_end(lexer);
  if (scanner->in_doc && valid[RETURN_VALUE] && !strcmp(word, "return")) return emit(lexer, RETURN_VALUE);
  if (!valid[VERSIONED_TYPE]) return false;
  for (size_t i = 0; i < sizeof VERSIONED_TYPES / sizeof *VERSIONED_TYPES; i++) {
    if (strcmp(word, VERSIONED_TYPES[i].name)) continue;
    bool is_keyword = scanner->minor >= VERSIONED_TYPES[i].first && scanner->minor <= VERSIONED_TYPES[i].last;
    bool guess_freely = scanner->minor == ANY_VERSION;
    return (is_keyword || looks_like_type(lexer, guess_freely)) && emit(lexer, VERSIONED_TYPE);
  }
  return false;
}

// `Type{` starts a literal in 0.6 and generic arguments later. Text that only one reading
// fits gets that reading in every version, so that the server can name the right spelling.
static bool scan_literal_open(Scanner *scanner, TSLexer *lexer) {
  advance(lexer);
  lexer->mark_end(lexer);
  pass_while(lexer, is_space);
  int32_t first = lexer->lookahead;
  if (first == '.' || first == '[') return emit(lexer, LITERAL_OPEN);
  if (scanner->minor > 6) return false;
  if (!is_name_start(first)) return emit(lexer, LITERAL_OPEN);
  unsigned depth = 1;
  for (unsigned seen = 0; depth && seen < GENERIC_LOOKAHEAD && !lexer->eof(lexer); seen++) {
    if (lexer->lookahead == '"' || lexer->lookahead == '\'') return emit(lexer, LITERAL_OPEN);
    depth += (lexer->lookahead == '{') - (lexer->lookahead == '}');
    advance(lexer);
  }
  if (depth) return emit(lexer, LITERAL_OPEN);
  if (scanner->minor == ANY_VERSION) {
    if (!is_blank(lexer->lookahead)) return false;
    pass_while(lexer, is_blank);
    return lexer->lookahead == '*' && emit(lexer, LITERAL_OPEN);
  }
  pass_while(lexer, is_blank);
  return !is_name_start(lexer->lookahead) && emit(lexer, LITERAL_OPEN);
}

// From 0.8 on, `??` and `?:` bind tighter than `+`.
static bool scan_tight_orelse(TSLexer *lexer) {
  advance(lexer);
  enum Token token = lexer->lookahead == ':' ? TIGHT_ELVIS : TIGHT_ORELSE;
  if (!take(lexer, ':') && (!take(lexer, '?') || lexer->lookahead == '?')) return false;
  lexer->mark_end(lexer);
  return emit(lexer, token);
}

bool tree_sitter_c3_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  Scanner *scanner = payload;
  bool recovering = valid[ERROR_SENTINEL];
  if (valid[DOC_COMMENT_TEXT] && !recovering) return scan_doc_text(scanner, lexer);

  bool may_end_line = valid[DOC_LINE_END] && !recovering;
  while (is_blank(lexer->lookahead) || (is_newline(lexer->lookahead) && !may_end_line)) lexer->advance(lexer, true);

  int32_t c = lexer->lookahead;
  if (is_newline(c)) return scan_doc_line_end(lexer);
  if (c == '/') return scan_block_comment(lexer);
  if (is_digit(c)) return scan_number(lexer);
  if (c == '*' && scanner->in_doc && (may_end_line || valid[DOC_CLOSE])) {
    lexer->mark_end(lexer);
    advance(lexer);
    if (!take(lexer, '>')) return false;
    if (may_end_line) return emit(lexer, DOC_LINE_END);
    lexer->mark_end(lexer);
    scanner->in_doc = false;
    return emit(lexer, DOC_CLOSE);
  }
  if (recovering) return false;
  if (is_lower(c)) return strchr("abirsu", c) && scan_word(scanner, lexer, valid);
  if (c == '{' && valid[LITERAL_OPEN]) return scan_literal_open(scanner, lexer);
  if (c == '?' && valid[TIGHT_ORELSE] && scanner->minor >= 8) return scan_tight_orelse(lexer);
  return false;
}

void *tree_sitter_c3_external_scanner_create_for(int minor) {
  Scanner *scanner = ts_calloc(1, sizeof(Scanner));
  if (scanner) scanner->minor = minor;
  return scanner;
}

void *tree_sitter_c3_external_scanner_create(void) { return tree_sitter_c3_external_scanner_create_for(ANY_VERSION); }

void tree_sitter_c3_external_scanner_destroy(void *payload) { ts_free(payload); }

unsigned tree_sitter_c3_external_scanner_serialize(void *payload, char *buffer) {
  buffer[0] = 1;
  return ((Scanner *)payload)->in_doc;
}

void tree_sitter_c3_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)buffer;
  ((Scanner *)payload)->in_doc = length > 0;
}
