module std::io;

struct Formatter { void* target; }

interface InStream
{
	fn sz? read(char[] buffer);
}

extern fn sz? Formatter.printf(&self, String format, args...);
extern fn void printn(String text = "");
extern fn sz? printfn(String format, args...) @format(0) @maydiscard;

fn sz? eprintfn(String format, args...) @maydiscard
{
	Formatter formatter;
	return formatter.printf(format, ...args);
}
