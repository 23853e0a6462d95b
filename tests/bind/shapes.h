/* Declarations that are hard to say in C3. `shapes.c` defines them, and `shapes_user.c3` uses their bindings. */
#ifndef SHAPES_H
#define SHAPES_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#define SHAPES_NAME "sha" "pes\t\"\xff\""
#define SHAPES_WRAPPED ("in parentheses")
#define SHAPES_MASK (1u << 31)
#define SHAPES_ALL 0xFFFFFFFFFFFFFFFFull
#define SHAPES_LEAST (-9223372036854775807LL - 1)
#define SHAPES_LETTER 'a'
#define SHAPES_THIRD (1.0f / 3)
#define SHAPES_TINY 1e-300
#define shapes_lower 3
#define SHAPES_NO_HANDLE ((shapes_handle *)-1)
#define SHAPES_OPEN {
#define SHAPES_NESTED SHAPES_OPEN
#define SHAPES_PAIR 1, 2
#define SHAPES_HERE __LINE__
#define SHAPES_TWICE(x) ((x) * 2)
#define SHAPES_AFTER 7

typedef struct shapes_handle shapes_handle;
typedef enum { SHAPE_ROUND = -1, SHAPE_square = 1 << 4 } shape_kind;
enum wide { WIDE_TOP = 0x80000000 };
enum { UNNAMED_ONE = 1 };

struct flags {
	char before;
	unsigned small : 3;
	int negative : 5;
	unsigned : 0;
	bool on : 1;
	unsigned long long large : 40;
	short after;
};

struct whole_unit { unsigned low : 4, high : 28, next : 1; };

struct __attribute__((packed)) tight {
	char tag;
	int number;
	union { short half; double real; };
	unsigned odd : 13, other : 14;
};

#pragma pack(push, 2)
struct halfway { char tag; long long number; };
#pragma pack(pop)

struct roomy { char tag; int number __attribute__((aligned(32))); };

typedef struct {
	int Type; /**< Its name is respelt. */
	int type;
	int fn;
	struct { float x, y; } corners[2];
	union { int whole; struct { short low, high; }; unsigned bit : 1; };
	int grid[2][3];
	long double precise;
	int (*measure)(const char *text, void (*done)(int));
	struct timespec when;
} Mixed;

struct row { int count; short cells[]; };
typedef int visitor(int value);
typedef struct point { double x, y; } point_t;

extern int ShapesCount;
extern const char shapes_motto[];

/**
 * Fills each with known values.
 * @param flags is no contract, and *> ends nothing.
 */
void shapes_fill(struct flags *flags, struct whole_unit *unit, struct tight *, struct halfway *, struct roomy *, Mixed *);
int shapes_sum(int count, ...);
/* It follows its function, as in zlib. */

int shapes_vsum(int count, va_list values);
int shapes_visit(visitor *visit, const int values[3]);
point_t ShapesMirror(point_t point);
point_t shapes_mirror(point_t point);
int shapes_print(FILE *stream, const char *text);
int shapes_renamed(void) __asm__("shapes_real_name");
long double shapes_precise(void);
static inline int shapes_inline(void) { return 1; }

#endif
