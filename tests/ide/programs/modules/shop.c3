// Namesakes, hidden names and implicit views: what a move could make mean something else.
module sample;
import sample::till::coins @public;

extern fn int printf(char* format, ...);

const LIMIT = 7;

fn void run()
{
	sample::stock::Item item = { .count = 3 };
	int level = 100;
	printf("%d %d %d\n", item.worth(), shelf::room(item), level + stock::level);
	printf("%d %d %d\n", till::total(2), coins::minted(), (int)(stock::take(9) ?? -1));
	printf("%d %d\n", stock::@twice(LIMIT), (int)(@why(stock::take(9)) == stock::EMPTY));
}

macro fault @why(#value) @local
{
	if (catch reason = #value) return reason;
	return {};
}

module sample::stock;

faultdef EMPTY, FULL;

struct Item
{
	int count;
}

int level = 5;

fn int price() @private => 11;

fn int Item.worth(self) => self.count * price();

<* @return? EMPTY, FULL *>
fn int? take(int count)
{
	if (count > level) return EMPTY~;
	return count > sample::LIMIT ? FULL~ : count + price();
}

macro @twice(#value) => #value + #value + price();

module sample::stock::shelf;

const LIMIT = 20;

fn int spare() @local => 2;

fn int room(Item item) => LIMIT - item.count - sample::LIMIT + spare() + stock::level;

module sample::till;
import sample::stock::shelf @norecurse;

struct Item
{
	int cents;
}

fn int price() @private => 13;

fn int total(int level)
{
	Item item = { .cents = price() };
	return level * item.cents + shelf::LIMIT + coins::change();
}

module sample::till::coins;

fn int minted() @private => 17;

fn int change() => minted() + (int)Item::size;
