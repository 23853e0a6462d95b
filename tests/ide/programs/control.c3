// Jumps, optionals and `defer`.
module sample;

extern fn int printf(char* format, ...);

faultdef ODD, LARGE;

enum Gear { LOW, MID, HIGH, TOP }

fn int? halve(int n)
{
	printf("halve %d\n", n);
	if (n % 2) return ODD~;
	return n / 2;
}

fn int note(int n)
{
	printf("note %d\n", n);
	return n;
}

fn int add(int a, int b) => a + b;

fn int? quarter(int n)
{
	int steps = 0;
	defer note(steps);
	defer catch note(-1);
	steps++;
	int half = halve(n)!;
	steps++;
	if (half > 50) return LARGE~;
	if (half == 3) return halve(half + 1);
	int rest = halve(half)!;
	steps += 10;
	return rest + halve(4)!;
}

fn int search(int limit)
{
	int found = -1;
	int visits;
	for OUTER: (int i = 0; i < 6; i++)
	{
		visits++;
		if (i == 1) continue;
		if (i == limit) break;
		for (int j = 0; j < 3; j++)
		{
			found = i * 10 + j;
			if (j == 2 && i == 2) continue OUTER;
			if (found == 41) return found + visits;
			if (j > i) break;
		}
		note(found);
	}
	if (found < 0) return -1;
	return visits;
}

fn int shift(Gear gear)
{
	int turns = 1;
	switch (gear)
	{
		case LOW:
			turns += 2;
			nextcase;
		case MID:
			int extra = note(turns);
			turns *= extra;
			nextcase;
		default:
			if (turns > 5) break;
			turns = 0;
	}
	return turns;
}

fn void scopes(int n)
{
	note(1);
	{
		defer note(n);
		n = 7;
		int seen = n + 1;
		defer note(seen);
		n = 8;
		note(2);
	}
	if (n == 3) return;
	int? maybe = halve(n + 1);
	int fallback = maybe ?? 9;
	note(fallback);
	int? other = halve(n);
	if (catch other) return;
	note(other + 1);
	(void)add(halve(3), note(5));
	if (try value = halve(n) && value + 1 > 2)
	{
		note(value);
	}
	else
	{
		note(0);
	}
}

fn void run()
{
	int[*] inputs = { 1, 2, 6, 8, 200 };
	foreach (n : inputs) note(quarter(n) ?? -2);
	foreach (n : inputs) note(search(n - 1));
	note(shift(LOW) + shift(MID) + shift(TOP));
	scopes(1);
}
