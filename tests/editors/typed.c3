module typed;

enum Light
{
	RED,
	AMBER,
	GREEN,
}

<*
 Waits for a light.
 @param light : "The one that shows."
*>
fn int wait(Light light, int cars)
{
	int seconds = 0;
	switch (light)
	{
		case RED:
			seconds = 30;
		case AMBER:
			switch (cars)
			{
				case 0:
					return 0;
				default:
					break;
			}
			nextcase default;
		default:
			// Nothing to wait for.
			seconds++;
	}
	while (cars-- > 3)
		seconds += 5;
	if (seconds > 60)
	{
		return 60;
	}
	else
	{
		seconds++;
	}
	if (seconds < 0) {
		return 0;
	} else {
		seconds++;
	}
	$if true:
		seconds *= 2;
	$else
		seconds /= 2;
	$endif
	$switch 1:
		$case 1:
			seconds++;
		$default:
			seconds--;
	$endswitch
	$foreach $step : { 1, 2 }:
		seconds += $step;
	$endforeach
	int[2] limits = {
		10,
		20,
	};
	defer
	{
		cars = 0;
	}
	return wait(
		GREEN,
		limits[0]
	);
}
