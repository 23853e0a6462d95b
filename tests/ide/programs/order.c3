// Order of evaluation, aliasing and conversions.
module sample;

extern fn int printf(char* format, ...);

const int STEP = 2 + 1;
const long BIG = 3;
const HALF = 0.5;

int counter;

fn int tick(int by)
{
	counter += by;
	printf("tick %d\n", counter);
	return counter;
}

fn int twice(int n) => n + n;
fn int minus(int a, int b) => a - b;
fn int reversed(int a, int b) => b - a;
fn int first(int a, int unused) => a;
fn long widened(long n) => n * 100000 * 100000;
fn char narrowed(char n) => n + n;
fn int scaled(int n, int by = STEP, int plus = 1) => n * by + plus;
fn int after_tick(int n) => tick(1) + n;
fn bool either(bool a, bool b) => a || b;
macro squared(x) => x * x;

fn void bump(int* n)
{
	*n += 10;
}

fn void show(long a, long b)
{
	printf("%ld %ld\n", a, b);
}

fn void calls()
{
	show(minus(tick(1), tick(2)), reversed(tick(3), tick(4)));
	show(twice(tick(1)), first(counter, tick(5)));
	show((long)(twice(counter + 1) * 2), (long)-minus(1, -2));
	show(after_tick(counter), squared(counter + 1));
	show(widened(counter), narrowed(200));
	show((long)(scaled(1) + scaled(1, 5)), scaled(2, plus: 7));
	show((int)either(counter > 0, tick(1) > 0), 10 - STEP * 2);
	show(BIG << 40, (long)(counter * HALF));
}

fn void locals()
{
	int before = counter;
	tick(1);
	show(before, counter);
	int ticked = tick(2);
	show(counter, ticked);
	int once = tick(3);
	show(once, once);
	int skipped = tick(4);
	if (counter < 0) show(skipped, 0);
	int n = 1;
	int* alias_of_n = &n;
	int copy = n;
	bump(alias_of_n);
	show(copy, n);
	int sum = n + copy;
	show(sum, 0);
	int difference = n - 3;
	printf("%d %d\n", 100 - difference, -difference);
	int old = copy;
	copy++;
	show(old, copy);
	char small = 200;
	char wrapped = small + small;
	show(wrapped, 0);
	long wide = 1;
	show(wide << 40, 0);
	float third = 1;
	printf("%f\n", third / 3);
}

fn void loops()
{
	int limit = counter + 3;
	while (counter < limit) tick(1);
	int[3] row = { 1, 2, 3 };
	int[3] saved = row;
	int total;
	foreach (i, each : saved)
	{
		row[2] = 100;
		total += each * (int)(i + 1);
	}
	int* nowhere = null;
	if (nowhere && *nowhere > 0) total = 0;
	int zero = total - total;
	total += zero ? 10 / zero : tick(1);
	for (int i = 0; i < 2 + 1; i++) total += i * 2;
	int index = 0;
	row[index++] = index + 5;
	counter += tick(1);
	show(total, (long)(row[0] + counter));
}

fn void comparisons(double nan)
{
	if (nan < 1)
	{
		show(1, 1);
	}
	else if (counter >= 3 && !(counter == 4))
	{
		show(2, 2);
	}
	else
	{
		show(3, 3);
	}
}

fn void run()
{
	calls();
	locals();
	loops();
	double nothing = (double)(counter - counter);
	comparisons(nothing / nothing);
}
