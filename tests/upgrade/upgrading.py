"""A stand-in for the parts of the 0.8 library that the tests of upgrades use."""

LIBRARY = """\
//- std/core/memory.c3
module std::core::mem::alloc;
interface Allocator { fn void release(void* pointer); }
fn void free(Allocator allocator, void* pointer) {}
module std::core::mem::allocators;
Allocator mem @builtin;
Allocator tmem @builtin;
//- std/core/text.c3
module std::core::string;
typedef ZString = inline char*;
fn String String.strip_prefix(self, String prefix) => self;
fn String String.copy(self, Allocator allocator) => self;
fn ZString String.zstr_tcopy(self) => (ZString)self.ptr;
fn String[] String.split(self, Allocator allocator, String delimiter, sz max = 0, bool skip_empty = false) => {};
fn Number to_integer(String text, int base = 10) <Number> => 0;
module std::core::builtin;
macro min(a, b) @builtin => a < b ? a : b;
//- std/io/more.c3
module std::io;
faultdef EOF;
interface Printable { fn sz? to_format(void* formatter) @optional; }
enum SeekOrigin { FROM_START, FROM_CURSOR, FROM_END }
struct File { int handle; }
fn void? File.seek(&self, long offset, SeekOrigin whence = FROM_START) {}
fn long? File.cursor(&self) => 0;
fn sz? write_varint(File* file, int value) => 0;
module std::encoding::hex;
fn String encode_into(char[] dst, char[] src) => "";
module std::io::path;
typedef PathCommon = inline String;
typedef Path = inline PathCommon;
fn Path new(Allocator allocator, String text) => (Path)text;
fn Path tnew(String text) => (Path)text;
fn void PathCommon.free(self, Allocator allocator) {}
//- std/more.c3
module std::collections::list <Type>;
struct List { Type* entries; }
const List ONHEAP = {};
fn void List.init(&self, Allocator allocator, sz initial_capacity = 16) {}
fn void List.push(&self, Type value) {}
module std::thread;
struct Mutex { int state; }
fn void Mutex.lock(&self) {}
module std::thread::channel <Type>;
typedef BufferedChannel = void;
fn BufferedChannel* create_buffered(Allocator allocator, sz size = 1) => null;
module std::os::process;
constdef SpawnOptions { INHERIT_ENV = 2, NO_WINDOW = 8 }
fn void spawn(String[] command_line, SpawnOptions options = {}, String[] environment = {}) {}
"""
