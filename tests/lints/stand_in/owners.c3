module std::core::dstring;

struct Text { sz used; char[*] letters; }
typedef DString = Text*;

fn DString new(Allocator allocator) => (DString)alloc::new(allocator, Text);
fn void DString.free(&self) { *self = (DString)(Text*)null; }
fn void DString.appendf(&self, String format, args...) {}
fn String DString.str_view(self) => (String)((Text*)self).letters[:((Text*)self).used];
fn String DString.copy_str(self, Allocator allocator) => self.str_view().copy(allocator);

module std::collections::list <Type>;

struct List { sz size; Type* entries; }

fn List* List.init(&self, Allocator allocator) { *self = {}; return self; }
fn List* List.tinit(&self) => self.init(tmem);
fn void List.push(&self, Type element) { self.entries[self.size++] = element; }
fn Type List.get(&self, sz index) @operator([]) => self.entries[index];
fn sz List.len(&self) @operator(len) => self.size;
fn Type[] List.array_view(&self) => self.entries[:self.size];
fn void List.free(&self) { *self = {}; }

module std::io;

struct File { void* handle; }

fn char? File.read_byte(&self) => 0;
fn void? File.close(&self) @maydiscard { self.handle = null; }

module std::io::file;

fn File? open(String name, String mode) => { null };
