// Runs the grammar's parse tables without building a tree or recovering from errors.
// It can stop and resume anywhere, so a repair is tried in microseconds.

#ifndef C3LS_RECOGNIZER_H
#define C3LS_RECOGNIZER_H

#include <stddef.h>

#include "tree_sitter/parser.h"

typedef enum { C3_REFUSED, C3_UNFINISHED, C3_PAUSED, C3_COMPLETE, C3_NO_MEMORY } Outcome;

// Slot 0 holds the external scanner's state; the parser's states follow. `slots` comes from malloc.
typedef struct {
  TSStateId *slots;
  size_t count, capacity;
} Stack;

typedef struct {
  Outcome outcome;
  size_t end;    // of the last token taken
  size_t start;  // of the last token looked at, taken or not
  size_t rewind; // the end of a token some dozens before `end`
} Progress;

// Takes tokens from `offset` on, until one is refused, one ends at or after `stop`, or the text ends.
// The stack is left as it was after the last token taken.
Progress c3_recognize(const TSLanguage *language, Stack *stack, const char *text, size_t length, size_t offset, size_t stop);

#endif
