// Optionals, macros, lambdas, defaults and varargs.
module sample;

extern fn int printf(char* format, ...);

faultdef ODD, LARGE;
alias Step = fn int(int);
struct Node { int value; Node* next; }
struct Stack { int[4] items; int count; }
interface Shape { fn int area(); }
struct Square (Shape) { int side; }

int ticks;

fn int tick() => ++ticks;
fn int Square.area(&self) @dynamic => self.side * self.side;
fn int? halve(int value) => value % 2 ? ODD~ : value / 2;
fn int sum(int first, int... rest) => rest.len ? first + sum(rest[0], ...rest[1..]) : first;
fn int stamp(int base, int at = tick()) => base * 100 + at;
fn int ignore(int unused, int kept) => kept;
fn int first_of(int[2] pair) => pair[0];
fn int Stack.top(self) => self.items[self.count - 1];
fn void push(Stack* stack, int value) { stack.items[stack.count++] = value; }
macro @twice(#value) => #value + #value;
macro square(value) => value * value;

macro void @each(int count; @body(int index))
{
	for (int index = 0; index < count; index++) @body(index);
}

fn int? optionals(int start)
{
	int? half = halve(start);
	int fallback = tick();
	printf("%d\n", half ?? fallback);
	int? both = halve(start) + tick();
	if (catch reason = both) printf("%d\n", (int)(reason == ODD));
	defer catch printf("failed\n");
	defer try printf("done\n");
	int quarter = halve(half!)!;
	if (try eighth = halve(quarter) && eighth > 0) printf("%d\n", eighth);
	if (quarter > 5) return LARGE~;
	return ignore(halve(quarter)!, ticks);
}

fn void calls()
{
	int next = tick();
	printf("%d\n", @twice(next));
	printf("%d %d\n", @twice(tick()), square(tick() + 1));
	printf("%d %d\n", stamp(tick()), stamp(base: 2, at: tick()));
	printf("%d %d\n", sum(1, 2, tick()), ignore(tick(), tick()));
	Step step = fn (value) => value * 2 + ticks;
	int before = step(1);
	tick();
	printf("%d %d\n", before, first_of({ tick(), tick() }));
	int total = 0;
	@each(4; int index)
	{
		int weight = index * total;
		if (index == 1) tick();
		total += weight + 1;
	};
	printf("%d\n", total);
}

fn void objects()
{
	Stack stack;
	push(&stack, 3);
	int top = stack.top();
	push(&stack, top + stack.count);
	printf("%d %d\n", top, stack.top());
	Square tile = { 2 };
	Shape shape = &tile;
	int area = shape.area();
	tile.side++;
	printf("%d %d\n", area, shape.area());
	Node last = { 2, null };
	Node head = { 1, &last };
	for (Node* node = &head; node; node = node.next)
	{
		Node copy = *node;
		node.value = 0;
		printf("%d\n", copy.value);
	}
	foreach_r (index, &item : stack.items)
	{
		int old = *item;
		*item = (int)index;
		printf("%d\n", old);
	}
}

fn void run()
{
	foreach (start : (int[]){ 3, 4, 8, 32 }) printf("%d\n", optionals(start) ?? -1);
	calls();
	objects();
}
