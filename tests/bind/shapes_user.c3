module user;
import shapes;

fn void main()
{
	Flags flags;
	WholeUnit unit;
	Tight tight;
	Halfway halfway;
	Roomy roomy;
	Mixed mixed;
	shapes::shapes_fill(&flags, &unit, &tight, &halfway, &roomy, &mixed);
	assert((char)flags.before == 'b' && flags.small == 5 && flags.negative == -7 && flags.on);
	assert(flags.large == 0x123456789A && flags.after == -2);
	assert(unit.low == 9 && unit.high == 0x7654321 && unit.next == 1);
	assert(tight.number == 77 && tight.real == 2.5 && tight.odd == 8000 && tight.other == 16000);
	assert(halfway.number == -5 && roomy.number == 32);
	assert(mixed.type_2 == 1 && mixed.type == 2 && mixed.fn_ == 3 && mixed.corners[1].y == 4);
	assert(mixed.low == 5 && mixed.high == 6 && mixed.bit == 1 && mixed.grid[1][2] == 7 && mixed.when.tv_nsec == 8);
	assert(mixed.measure("four", fn void(CInt code) {}) == 4);

	CInt[3] values = { 1, 2, 3 };
	assert(shapes::shapes_visit(fn CInt(CInt value) => value * 2, &values) == 6);
	assert(shapes::shapes_sum(2, 30, 4) == 34 && shapes::shapes_renamed() == 41 && shapes::shapes_count == 12);
	assert(shapes::shapes_mirror({ 1, 2 }).y == -2 && shapes::shapes_mirror_2({ 1, 2 }).x == -1);
	assert(((ZString)&shapes::shapes_motto).str_view() == "round");

	assert(shapes::SHAPES_NAME.str_view() == "shapes\t\"\xff\"" && shapes::SHAPES_WRAPPED.len() == 14);
	assert(shapes::SHAPES_MASK == 0x80000000 && shapes::SHAPES_ALL + (ulong)1 == 0 && shapes::SHAPES_LEAST < 0);
	assert(shapes::SHAPES_LETTER == 97 && shapes::SHAPES_LOWER == 3 && shapes::SHAPES_AFTER == 7);
	assert(shapes::SHAPES_THIRD > 0.333 && shapes::SHAPES_TINY > 0 && (iptr)shapes::SHAPES_NO_HANDLE == -1);
	assert(shapes::SHAPE_ROUND == -1 && shapes::SHAPE_SQUARE == 16 && shapes::WIDE_TOP == 0x80000000);
}
