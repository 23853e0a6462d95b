// Mixed number types, and values that are not plain structs.
module sample;

extern fn int printf(char* format, ...);

typedef Meters = int;
enum Size : char { SMALL, LARGE }
bitstruct Flags : char { char low : 0..2; bool on : 3; }
union Bits { float real; uint whole; }
struct Money { long cents; }

const char TOP = 200;
const float THIRD = 1.0 / 3;
const long WIDE = 1;
const STEP = 2 + 3;

fn Money Money.add(self, Money other) @operator(+) => { self.cents * 2 + other.cents };
fn double half(double value) => value / 2;
fn char low_byte(int value) => (char)value;
fn long widen(int value) => value;
fn uint unsigned_one() => 1;
fn int scale(int value, int factor = STEP) => value * factor;
macro bytes_of(value) => $Typeof(value)::size;
macro @bytes_of(#value) => $Typeof(#value)::size;

fn void numbers(int big, char small)
{
	double whole = 7;
	printf("%f %f\n", whole / 2, half(7));
	long wide = big;
	printf("%ld\n", wide * big);
	long product = (long)(big * big);
	printf("%ld %ld\n", product, widen(big) * big);
	char sum = small + TOP;
	printf("%d %d\n", sum + 1, low_byte(big) + small);
	float rounded = 0.1;
	printf("%.12f %.12f\n", (double)rounded, (double)THIRD);
	printf("%.12f\n", rounded * 0.1);
	printf("%ld %d %d\n", WIDE << 40, STEP * 2, scale(2) - scale(1, 3));
	uint one = 1;
	printf("%ld %ld\n", (long)(one - 2), (long)(unsigned_one() - 2));
	short narrow = 3;
	printf("%d %d %d\n", (int)bytes_of(narrow), (int)@bytes_of(TOP), (int)bytes_of(widen(1)));
	double quotient = (double)(big / 7);
	printf("%f\n", quotient);
	int minus = -big;
	printf("%d\n", 1 - minus);
}

fn void unordered(double zero)
{
	double nan = zero / zero;
	if (nan < 1) { printf("less\n"); } else { printf("not less\n"); }
}

fn void records()
{
	Meters length = (Meters)4;
	Size size = LARGE;
	printf("%d %d\n", (int)length, size.ordinal);
	Flags flags = { 5, true };
	char before = flags.low;
	flags.low = 2;
	printf("%d %d %d\n", before, flags.low, (int)flags.on);
	Bits bits = { .real = 1.0 };
	uint pattern = bits.whole;
	bits.real = 2.0;
	printf("%u\n", pattern);
	Money price = { 3 };
	Money total = price + price;
	printf("%ld\n", (total + price).cents);
	int[<2>] pair = 3;
	int[<2>] squared = pair * pair;
	printf("%d\n", squared.y);
	int[3] row = { 1, 2, 3 };
	int[3] copy = row;
	int[] view = &row;
	view[1] = 9;
	printf("%d %d\n", copy[1], row[^2]);
}

fn void run()
{
	numbers(100_000, 100);
	unordered(0);
	records();
}
