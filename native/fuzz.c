// Fuzzes the item splitter, the external scanner and the recognizer. tests/syntax/test_native_fuzz.py
// builds it with sanitizers. Usage: fuzz SEED ROUNDS FILE...; each file is checked, then mutated.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "items.h"
#include "recognizer.h"

const TSLanguage *tree_sitter_c3(void);
void *tree_sitter_c3_external_scanner_create_for(int minor);

enum { LONGEST = 1 << 16, WINDOW = 600, MOST_EDITS = 8 };

static const char *const SCRAPS[] = {
    "{", "}", "\n}\n", "(", ")", ";", "\"", "'", "`", "\\", "\r", "\n", "\r\n", "/*", "*/", "//", "<*", "*>", "\n<*",
    "\n @require ", "x\"", "b64'", "\nfn ", "\nfn void a(", "\nstruct A", "\ninterface ", "=", "=>", "0x", "1e", "1.", "..",
    "??", "?:", "A{", "Aa{", "isz ", "sz)", "untypedlistuntypedlist", "return", "$endif", "#!", "\xEF\xBB\xBF", "\xEF", "\xFF",
};

static uint64_t random_state;
static int minor;

static size_t below(size_t limit) {
  random_state = random_state * 6364136223846793005u + 1442695040888963407u;
  return limit ? (size_t)(random_state >> 33) % limit : 0;
}

static void *create_scanner(void) { return tree_sitter_c3_external_scanner_create_for(minor); }

typedef struct {
  const char *text;
  size_t length, count, start, header;
} Input;

static void require(bool holds, const char *claim, const Input *input) {
  if (holds) return;
  fprintf(stderr, "not so for version %d: %s\n", minor, claim);
  fwrite(input->text, 1, input->length, stderr);
  exit(1);
}

static bool check_item(void *context, size_t start, size_t header) {
  Input *input = context;
  require(input->count ? start > input->start + input->header : start == 0, "items follow each other", input);
  require(start + header <= input->length, "an item starts inside the text", input);
  require(!header || input->text[start + header] == '{', "a header ends at a brace", input);
  *input = (Input){input->text, input->length, input->count + 1, start, header};
  return true;
}

static Stack new_stack(void) {
  Stack stack = {malloc(2 * sizeof(TSStateId)), 2, 2};
  stack.slots[0] = 0;
  stack.slots[1] = 1;
  return stack;
}

// Reading in two parts equals reading at once. After an error it goes on, as a repair would.
static void check_recognizer(const TSLanguage *language, const Input *input) {
  Stack whole = new_stack(), halves = new_stack();
  size_t end = input->length + 1;
  Progress once = c3_recognize(language, &whole, input->text, input->length, 0, end);
  Progress twice = c3_recognize(language, &halves, input->text, input->length, 0, below(end));
  if (twice.outcome == C3_PAUSED) twice = c3_recognize(language, &halves, input->text, input->length, twice.end, end);
  require(once.outcome == twice.outcome && once.start == twice.start && once.end == twice.end, "a pause changes nothing", input);
  while (once.outcome == C3_REFUSED) {
    require(once.rewind <= once.end && once.end <= once.start && once.start < input->length, "offsets are in order", input);
    once = c3_recognize(language, &whole, input->text, input->length, once.start + 1, end);
  }
  free(whole.slots);
  free(halves.slots);
}

// An exact copy on the heap, so that a read past either end is caught.
static void check(const char *text, size_t length) {
  static const int MINORS[] = {0, 6, 7, 8};
  char *copy = malloc(length + !length);
  memcpy(copy, text, length);
  Input input = {.text = copy, .length = length};
  minor = MINORS[below(4)];
  require(c3_split_items(copy, length, check_item, &input) && input.count, "there is an item", &input);
  TSLanguage language = *tree_sitter_c3();
  language.external_scanner.create = create_scanner;
  check_recognizer(&language, &input);
  free(copy);
}

static void check_mutant(const char *seed, size_t size) {
  char text[WINDOW + MOST_EDITS * 32];
  size_t start = below(size), length = below(WINDOW);
  while (start && seed[start - 1] != '\n') start--;
  if (length > size - start) length = size - start;
  memcpy(text, seed + start, length);
  for (size_t edits = below(MOST_EDITS); edits; edits--) {
    const char *scrap = SCRAPS[below(sizeof SCRAPS / sizeof *SCRAPS)];
    size_t at = below(length + 1), added = strlen(scrap), removed = below(length - at + 1) % 4;
    memmove(text + at + added, text + at + removed, length - at - removed);
    memcpy(text + at, scrap, added);
    length += added - removed;
    if (!below(8)) text[at] = (char)below(256);
  }
  check(text, length);
}

int main(int count, char **arguments) {
  static char seed[LONGEST];
  if (count < 4) return 2;
  random_state = strtoull(arguments[1], NULL, 10);
  for (int i = 3; i < count; i++) {
    FILE *file = fopen(arguments[i], "rb");
    if (!file) return 2;
    size_t size = fread(seed, 1, LONGEST, file);
    fclose(file);
    check(seed, size);
    for (long round = atol(arguments[2]); round > 0; round--) check_mutant(seed, size);
  }
  return 0;
}
