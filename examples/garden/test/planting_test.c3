module planting_test;
import geometry, planting;

fn void lettuce_fills_a_square_metre() @test
{
	Rect bed = { .width = 1, .depth = 1 };
	assert(planting::seeds_for(&bed, LETTUCE)!! == 16 * planting::SOWINGS_PER_YEAR);
}

fn void pumpkins_need_room() @test
{
	Circle pot = { .radius = 0.2 };
	if (catch problem = planting::seeds_for(&pot, PUMPKIN))
	{
		assert(problem == planting::BED_TOO_SMALL);
		return;
	}
	assert(false, "A pumpkin fitted in a pot");
}
