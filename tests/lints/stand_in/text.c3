// Stand-ins with the names and signatures of the standard library's, for the tests of the lints.
module std::core::string;

typedef String @constinit = inline char[];
typedef ZString @constinit = inline char*;

fn String String.trim(self)
{
	while (self.len && self[0] == ' ') self = self[1..];
	return self;
}

fn void String.convert_to_lower(self)
{
	foreach (&letter : self) *letter |= 0x20;
}
