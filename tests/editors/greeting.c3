module greetings;

macro String greeting(bool $is_loud)
{
	$if $is_loud:
		return "HELLO";
	$else
		return "psst";
	$endif
}

fn String shout()
{
	return /* ¡é! */ greeting(true);
}
