module units;

<* Converts centimetres to metres. *>
fn double to_metres(double centimetres) => centimetres / 100;

<* Converts metres to feet. *>
fn double to_feet(double metres) => metres / 0.3048;
