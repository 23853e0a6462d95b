<* Plane figures, measured in metres. *>
module geometry;

const double PI = 3.141592653589793;

struct Point
{
	double x;
	double y;
}

<* Anything that covers ground. *>
interface Shape
{
	fn double area();
}

struct Circle (Shape)
{
	Point center;
	double radius;
}

fn double Circle.area(&self) @dynamic => PI * self.radius * self.radius;

struct Rect (Shape)
{
	Point corner;
	double width;
	double depth;
}

fn double Rect.area(&self) @dynamic => self.width * self.depth;
