// Functions that mypyc compiled call each other on the C stack, unseen by Python's recursion limit. The build puts
// this check at the start of each, so that runaway recursion is a RecursionError there too, and not a crash.

#define _GNU_SOURCE
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL _Thread_local
#endif

// About as many calls as the recursion limit in cli.py allows.
#define MOST_BYTES ((uintptr_t)24 << 20)
// For a thread that cannot tell its stack's size.
#define SAFE_BYTES ((uintptr_t)64 << 10)

// Stacks grow downwards on every platform that we build for. Half is left for whatever compiled code calls.
static uintptr_t lowest_allowed(uintptr_t here) {
  uintptr_t top = here, size = 2 * SAFE_BYTES;
#if defined(_WIN32)
  ULONG_PTR low, high;
  GetCurrentThreadStackLimits(&low, &high);
  top = high;
  size = high - low;
#elif defined(__APPLE__)
  top = (uintptr_t)pthread_get_stackaddr_np(pthread_self());
  size = pthread_get_stacksize_np(pthread_self());
#else
  pthread_attr_t attributes;
  void *low;
  size_t bytes;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    if (pthread_attr_getstack(&attributes, &low, &bytes) == 0) {
      top = (uintptr_t)low + bytes;
      size = bytes;
    }
    pthread_attr_destroy(&attributes);
  }
#endif
  return top - (size / 2 < MOST_BYTES ? size / 2 : MOST_BYTES);
}

int c3ls_stack_is_full(void) {
  static THREAD_LOCAL uintptr_t lowest;
  char marker;
  uintptr_t here = (uintptr_t)&marker;
  if (!lowest) lowest = lowest_allowed(here);
  return here < lowest;
}
