<* How much to sow, and where. *>
module planting;
import geometry, units;

faultdef BED_TOO_SMALL;

enum Crop : char (double spacing_cm)
{
	CARROT { 8 },
	LETTUCE { 25 },
	PUMPKIN { 180 },
}

const int SOWINGS_PER_YEAR = $feature(GREENHOUSE) ? 3 : 1;

<*
 Counts the seeds that fill a bed for one year.

 @param bed : "The ground to sow"
 @param crop : "Decides how far apart the seeds go"
 @require bed.area() > 0 : "A bed needs some ground"
 @return "The number of seeds to buy"
 @return? BED_TOO_SMALL
*>
fn int? seeds_for(Shape bed, Crop crop)
{
	double spacing = units::to_metres(crop.spacing_cm);
	int plants = (int)(bed.area() / (spacing * spacing));
	if (plants == 0) return BED_TOO_SMALL~;
	return plants * SOWINGS_PER_YEAR;
}
