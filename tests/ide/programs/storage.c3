// Structs, methods, pointers and lifetimes.
module sample;

extern fn int printf(char* format, ...);

enum Side { LEFT, RIGHT }

struct Point
{
	int x;
	int y;
}

struct Shape
{
	Point corner;
	Side side;
	int[2] sizes;
	int* tally;
	bool is_open;
}

fn int Point.sum(self) => self.x + self.y;
fn int Point.grown(&self, int by) => self.x += by;
fn Point* Point.itself(&self) => self;

fn void Shape.stretch(&self, int by)
{
	int old = self.sizes[0];
	self.sizes[0] += by;
	self.corner.x = old * 2;
	if (self.tally) *self.tally += self.corner.sum();
}

fn void point_show(Point* p, int label)
{
	if (p) printf("%d: %d %d\n", label, p.x, p.y);
}

fn int area(Point p, int scale)
{
	return p.x * p.y * scale;
}

fn int total(int[] values)
{
	int sum;
	foreach (each : values) sum += each;
	return sum;
}

fn int next_id()
{
	static int last = 10;
	last++;
	return last;
}

macro void @swap_ints(#a, #b)
{
	int kept = #a;
	#a = #b;
	#b = kept;
}

macro void @repeat(int times; @body(int turn))
{
	for (int i = 0; i < times; i++) @body(i);
}

fn void run()
{
	Point p = { 1, 2 };
	Point copy = p;
	p.grown(5);
	point_show(&copy, p.sum());
	point_show(null, 0);
	Point* same = p.itself();
	same.y = 9;
	point_show(&p, area({ .y = 3 }, 2) + area(p, same.sum()));
	int tally;
	Shape shape = { .corner = { 3, 4 }, .tally = &tally };
	Side side = RIGHT;
	shape.side = side;
	shape.stretch(next_id());
	shape.corner.grown(next_id());
	point_show(&shape.corner, tally + (int)(shape.side == RIGHT));
	int[4] buffer = { 1, 2, 3, 4 };
	int[] part = buffer[1..2];
	int[] literal = { tally, 6 };
	int* temporary = &&(tally + 1);
	buffer[1] = area(p, 1);
	printf("%d %d %d\n", total(part), total(literal), *temporary);
	int a = 1;
	int b = 2;
	@swap_ints(a, b);
	const FACTOR = 3;
	@repeat(2; int turn)
	{
		a = a * FACTOR + turn;
		b += a;
	};
	printf("%d %d\n", a, b);
}
