// The grammar has no conflicts, so one stack does. Tokens are chosen as tree-sitter chooses them.

#include "recognizer.h"

#include <stdlib.h>
#include <string.h>

enum { REWIND_TOKENS = 48, SCANNER_BUFFER = 1024 };

typedef struct {
  TSLexer base;
  const unsigned char *text;
  size_t length, position, width, start, end;
  bool marked;
} Lexer;

// Outside strings and comments, the byte order mark is the only character past ASCII that means anything.
static void move_to(Lexer *lexer, size_t position) {
  size_t left = lexer->length - position;
  bool is_mark = left >= 3 && lexer->text[position] == 0xEF && !memcmp(lexer->text + position, "\xEF\xBB\xBF", 3);
  lexer->position = position;
  lexer->width = is_mark ? 3 : left > 0;
  lexer->base.lookahead = is_mark ? 0xFEFF : left ? lexer->text[position] : 0;
}

static void advance(TSLexer *base, bool skip) {
  Lexer *lexer = (Lexer *)base;
  move_to(lexer, lexer->position + lexer->width);
  if (skip) lexer->start = lexer->position;
}

static void mark_end(TSLexer *base) {
  Lexer *lexer = (Lexer *)base;
  lexer->end = lexer->position;
  lexer->marked = true;
}

static bool at_end(const TSLexer *base) { return ((const Lexer *)base)->width == 0; }

static TSLexer *begin(Lexer *lexer, size_t position) {
  move_to(lexer, position);
  lexer->start = lexer->end = position;
  lexer->marked = false;
  return &lexer->base;
}

// An index into the actions for a token, or the next state for a rule; 0 if there is none.
static uint16_t look_up(const TSLanguage *language, TSStateId state, TSSymbol symbol) {
  if (state < language->large_state_count) return language->parse_table[state * language->symbol_count + symbol];
  const uint16_t *data = &language->small_parse_table[language->small_parse_table_map[state - language->large_state_count]];
  for (uint16_t groups = *data++; groups; groups--) {
    uint16_t value = *data++;
    for (uint16_t symbols = *data++; symbols; symbols--) {
      if (*data++ == symbol) return value;
    }
  }
  return 0;
}

static bool is_reserved(const TSLanguage *language, TSStateId state, TSSymbol symbol) {
  size_t size = language->max_reserved_word_set_size, set = language->lex_modes[state].reserved_word_set_id;
  for (size_t i = 0; set && i < size; i++) {
    if (language->reserved_words[set * size + i] == symbol) return true;
  }
  return false;
}

static bool is_word(unsigned char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c >= '0' && c <= '9') || c == '_'; }

// tree-sitter reserves only words, so the tables would take `$endif` for a variable where no keyword fits.
static bool is_misplaced_keyword(const TSLanguage *language, TSSymbol symbol, const unsigned char *text, size_t length) {
  static const char *const KEYWORDS[] = {
      "$assert", "$case", "$default", "$defined", "$echo", "$else", "$endfor", "$endforeach", "$endif", "$endswitch",
      "$error", "$exec", "$for", "$foreach", "$if", "$include", "$switch", NULL,
  };
  if (!length || *text != '$' || strcmp(language->symbol_names[symbol], "ct_ident")) return false;
  for (const char *const *keyword = KEYWORDS; *keyword; keyword++) {
    if (strlen(*keyword) == length && !memcmp(*keyword, text, length)) return true;
  }
  return false;
}

static bool next_token(const TSLanguage *language, void *scanner, Lexer *lexer, TSStateId state, size_t offset, TSSymbol *symbol) {
  TSLexerMode mode = language->lex_modes[state];
  if (mode.external_lex_state) {
    const bool *valid = language->external_scanner.states + language->external_token_count * mode.external_lex_state;
    if (language->external_scanner.scan(scanner, begin(lexer, offset), valid)) {
      if (!lexer->marked) lexer->end = lexer->position;
      *symbol = language->external_scanner.symbol_map[lexer->base.result_symbol];
      return true;
    }
  }
  if (!language->lex_fn(begin(lexer, offset), mode.lex_state)) return false;
  *symbol = lexer->base.result_symbol;
  size_t start = lexer->start, end = lexer->end;
  // Where only a constant may stand, the tables would take the `F` of `Foo`.
  if (end > start && end < lexer->length && is_word(lexer->text[end - 1]) && is_word(lexer->text[end])) return false;
  if (*symbol == language->keyword_capture_token) {
    bool is_keyword = language->keyword_lex_fn(begin(lexer, start), 0) && lexer->end == end;
    TSSymbol keyword = lexer->base.result_symbol;
    if (is_keyword && (look_up(language, state, keyword) || is_reserved(language, state, keyword))) *symbol = keyword;
    lexer->start = start;
    lexer->end = end;
  }
  return !is_misplaced_keyword(language, *symbol, lexer->text + start, end - start);
}

static bool make_room(Stack *stack) {
  if (stack->count + 2 <= stack->capacity) return true;
  size_t capacity = 2 * stack->count + 64;
  TSStateId *slots = realloc(stack->slots, capacity * sizeof *slots);
  if (!slots) return false;
  stack->slots = slots;
  stack->capacity = capacity;
  return true;
}

typedef enum { REJECTED, SKIPPED, SHIFTED, ACCEPTED } Step;

// Reductions replace only the top of the stack, which stays in `top` until the token is known to fit.
static Step take(const TSLanguage *language, Stack *stack, TSSymbol symbol) {
  size_t below = stack->count - 1;
  TSStateId top = stack->slots[below];
  for (;;) {
    const TSParseActionEntry *entry = &language->parse_actions[look_up(language, top, symbol)];
    if (!entry->entry.count) return REJECTED;
    // A second action is only ever the repetition of a list, which tree-sitter skips too.
    TSParseAction action = entry[1].action;
    if (action.type == TSParseActionTypeAccept) return ACCEPTED;
    if (action.type == TSParseActionTypeShift) {
      if (action.shift.extra) return SKIPPED;
      stack->slots[below] = top;
      stack->slots[below + 1] = action.shift.state;
      stack->count = below + 2;
      return SHIFTED;
    }
    if (action.type != TSParseActionTypeReduce || action.reduce.child_count >= below) return REJECTED;
    if (action.reduce.child_count) below -= action.reduce.child_count - 1u;
    else below++; // only the empty file, whose one state is already in its slot
    top = look_up(language, stack->slots[below - 1], action.reduce.symbol);
  }
}

Progress c3_recognize(const TSLanguage *language, Stack *stack, const char *text, size_t length, size_t offset, size_t stop) {
  Progress progress = {C3_NO_MEMORY, offset, offset, offset};
  void *scanner = language->external_scanner.create();
  if (!scanner) return progress;
  char buffer[SCANNER_BUFFER] = {1};
  language->external_scanner.deserialize(scanner, buffer, stack->slots[0]);
  Lexer lexer = {.base = {.advance = advance, .mark_end = mark_end, .eof = at_end}, .text = (const unsigned char *)text, .length = length};
  size_t ends[REWIND_TOKENS], taken = 0;
  while (make_room(stack)) {
    TSSymbol symbol = 0;
    bool found = next_token(language, scanner, &lexer, stack->slots[stack->count - 1], offset, &symbol);
    Step step = found ? take(language, stack, symbol) : REJECTED;
    progress.start = lexer.start;
    if (step == REJECTED || step == ACCEPTED) {
      progress.outcome = step == ACCEPTED ? C3_COMPLETE : lexer.start >= length ? C3_UNFINISHED : C3_REFUSED;
      break;
    }
    offset = lexer.end;
    if (step == SKIPPED) continue;
    stack->slots[0] = (TSStateId)language->external_scanner.serialize(scanner, buffer);
    if (taken >= REWIND_TOKENS) progress.rewind = ends[taken % REWIND_TOKENS];
    progress.end = ends[taken++ % REWIND_TOKENS] = offset;
    if (offset >= stop) {
      progress.outcome = C3_PAUSED;
      break;
    }
  }
  language->external_scanner.destroy(scanner);
  return progress;
}
