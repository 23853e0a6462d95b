#include "shapes.h"
#include <string.h>

int ShapesCount = 12;
const char shapes_motto[] = "round";

static int measure(const char *text, void (*done)(int)) { done(1); return (int)strlen(text); }

void shapes_fill(struct flags *f, struct whole_unit *u, struct tight *t, struct halfway *h, struct roomy *r, Mixed *m)
{
	*f = (struct flags){ .before = 'b', .small = 5, .negative = -7, .on = true, .large = 0x123456789A, .after = -2 };
	*u = (struct whole_unit){ 9, 0x7654321, 1 };
	*t = (struct tight){ .tag = 't', .number = 77, .real = 2.5, .odd = 8000, .other = 16000 };
	*h = (struct halfway){ 'h', -5 };
	*r = (struct roomy){ 'r', 32 };
	*m = (Mixed){ .Type = 1, .type = 2, .fn = 3, .corners[1].y = 4, .low = 5, .high = 6, .grid[1][2] = 7 };
	m->measure = measure;
	m->when.tv_nsec = 8;
}

int shapes_sum(int count, ...)
{
	va_list values;
	int sum = 0;
	va_start(values, count);
	while (count--) sum += va_arg(values, int);
	va_end(values);
	return sum;
}

int shapes_visit(visitor *visit, const int values[3]) { return visit(values[2]); }
point_t ShapesMirror(point_t point) { return (point_t){ -point.x, point.y }; }
point_t shapes_mirror(point_t point) { return (point_t){ point.x, -point.y }; }
int shapes_renamed(void) { return 41; }
