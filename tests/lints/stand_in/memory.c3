// The analysis knows these by their names, so their bodies only have to compile.
module std::core::mem::alloc;

interface Allocator
{
	fn void* acquire(sz size);
	fn void release(void* pointer);
}

tlocal Allocator thread_allocator;
tlocal Allocator current_temp;
alias mem @builtin = thread_allocator;
alias tmem @builtin = current_temp;

macro void* malloc(Allocator allocator, sz size) => allocator.acquire(size);
macro new(Allocator allocator, $Type) => ($Type*)allocator.acquire($Type::size);
macro new_array(Allocator allocator, $Type, sz count) => (($Type*)allocator.acquire(count))[:count];
macro void free(Allocator allocator, void* pointer) => allocator.release(pointer);

module std::core::mem;

fn void* malloc(sz size) @builtin => mem.acquire(size);
fn void* realloc(void* pointer, sz size) @builtin => mem.acquire(size);
fn void free(void* pointer) @builtin => mem.release(pointer);
macro new($Type, #init = ...) @safemacro => ($Type*)mem.acquire($Type::size);
macro tnew($Type, #init = ...) @safemacro => ($Type*)tmem.acquire($Type::size);
macro new_array($Type, sz count) => (($Type*)mem.acquire(count))[:count];
macro void @pool(; @body) @builtin { @body(); }
macro void @stack_mem(sz $size; @body(Allocator mem)) @builtin { @body(tmem); }
macro void @scoped(Allocator allocator; @body) { @body(); }

module std::core::string;

fn String String.copy(self, Allocator allocator) => (String)alloc::new_array(allocator, char, self.len);
fn String String.tcopy(self) => self.copy(tmem);
fn String format(Allocator allocator, String format, args...) @format(1) => format.copy(allocator);
fn String tformat(String format, args...) @format(0) => format.tcopy();

fn void String.free(&self, Allocator allocator)
{
	if (!self.ptr) return;
	alloc::free(allocator, self.ptr);
	*self = "";
}
