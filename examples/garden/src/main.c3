module garden;
import geometry, planting;
import std::io;

fn void report(String name, Shape bed, Crop crop)
{
	int? seeds = planting::seeds_for(bed, crop);
	if (catch seeds)
	{
		io::printfn("%s: no room for a %s", name, crop);
		return;
	}
	io::printfn("%s: %d %s seeds on %.1f m²", name, seeds, crop, bed.area());
}

fn void main()
{
	Rect border = { .corner = { 0, 0 }, .width = 6, .depth = 1.5 };
	Circle tub = { .center = { 4, 3 }, .radius = 0.6 };

	report("Border", &border, CARROT);
	report("Tub", &tub, LETTUCE);
	report("Tub", &tub, PUMPKIN);
}
