// The heap, its collector and the evaluator. docs/runtime.md is the reasoning behind all of this runtime.
// The generated program includes this file, after it has defined SYMBOLS and MAIN.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

// A node's place in the heap, in words of 4 bytes.
typedef uint32_t Ref;

typedef struct {
  uint16_t label;
  uint8_t arity, flags;
#ifndef PLAIN
  Ref dom, parents;
#endif
  Ref args[];
} Node;

// Only a function has a `step`. It rewrites the call and returns NONE, or else returns the argument that it needs.
typedef struct {
  const char *name;
  Ref (*step)(Ref call);
} Symbol;
extern const Symbol symbols[];

enum { FORWARD = 1, MOVED, DEAD, CHOICE, FAILED };
enum { HEADER = sizeof(Node) / sizeof(Ref), SPACE = 1 << 26 };

// The heap begins with the made-up root and a static node for each constant. Then come two spaces, of which one is in use.
enum { ROOT = 0, NONE = 0, STATICS = SYMBOLS * HEADER, WORDS = STATICS + 2 * SPACE };
#define AT(n) ((Node *)(heap + (n)))
#define CONSTANT(label) ((label) * HEADER)
static Ref *heap, space = STATICS, top = STATICS, limit;

// The tasks are the arguments of the root, and the last is running. Each call on the stack needs the node after it.
static Ref *tasks, task_count, *stack, depth;

static void die(const char *cause) {
  fprintf(stderr, "%s\n", cause);
  exit(1);
}

// Pages that are never touched cost nothing, so every table is as large as it could need to be.
static void *reserve(size_t count, size_t size) {
  void *table = calloc(count, size);
  if (!table) die("out of memory");
  return table;
}

// Any node may become a forwarding node, so each has room for one argument.
static inline Ref room_for(Ref arity) { return arity > 0 ? arity : 1; }

static inline Ref resolve(Ref n) {
  while (AT(n)->label == FORWARD) n = AT(n)->args[0];
  return n;
}

static inline Ref arg(Ref n, int index) { return AT(n)->args[index] = resolve(AT(n)->args[index]); }

static inline Ref make(int label, int arity) {
  Ref n = top;
  top += HEADER + room_for(arity);
  *AT(n) = (Node){.label = label, .arity = arity};
  return n;
}

#include "attributes.c"
#include "trace.c"

static inline void link(Ref parent, int index, Ref child) {
  AT(parent)->args[index] = child;
  add_parent(child, parent);
}

static inline void forward(Ref old, Ref to) {
  AT(old)->label = FORWARD;
  AT(old)->args[0] = to;
}

// A node to stand in the place of `old`, whose arguments are still to be linked. It is `old` itself, if that has room.
static inline Ref overwrite(Ref old, int label, int arity) {
  release_arguments(old);
  if ((Ref)arity <= room_for(AT(old)->arity)) {
    AT(old)->label = label;
    AT(old)->arity = arity;
    return old;
  }
  Ref fresh = make(label, arity);
  inherit(fresh, old);
  forward(old, fresh);
  return fresh;
}

// Puts a node that exists already in the place of `old`.
static inline void collapse(Ref old, Ref to) {
  release_arguments(old);
  share(to, old);
  forward(old, to);
}

#include "bubbling.c"

// The collector: Cheney's copying. It runs only between steps, and leaves forwarding nodes behind.

static Ref least_room;
static uint64_t collections, allocated, most_live;

static Ref moved(Ref n) {
  n = resolve(n);
  if (n < STATICS) return n;
  Node *old = AT(n);
  if (old->label != MOVED) {
    Ref copy = make(old->label, old->arity);
    for (int i = 0; i < old->arity; i++) AT(copy)->args[i] = old->args[i];
    store(copy, dominator(n));
    old->label = MOVED;
    old->args[0] = copy;
  }
  return old->args[0];
}

static Ref words_in_use(void) { return top - space + words_in_lists(); }

static void collect(void) {
  allocated += words_in_use();
  top = space = space == STATICS ? STATICS + SPACE : STATICS;
  clear_lists();
  for (Ref i = 0; i < task_count; i++) add_task(tasks[i] = moved(tasks[i]));
  for (Ref n = space; n < top; n += HEADER + room_for(AT(n)->arity)) {
    for (int i = 0; i < AT(n)->arity; i++) link(n, i, moved(AT(n)->args[i]));
    store(n, moved(stored(n)));
  }
  for (Ref i = 0; i < depth; i++) stack[i] = moved(stack[i]);

  Ref live = words_in_use(), room = live > least_room ? live : least_room;
  allocated -= live;
  if (live > most_live) most_live = live;
  // The step that passes the limit may clone all that is in the heap twice.
  if (live + room > SPACE / 4) die("out of memory");
  limit = top + room;
  collections++;
  if (trace) log_collection();
}

// The evaluator

// The leftmost call, choice or failure that has only constructors above it.
static Ref unevaluated(Ref n) {
  int label = AT(n)->label;
  if (symbols[label].step || label == CHOICE || label == FAILED) return n;
  Ref found = NONE;
  for (int i = 0; !found && i < AT(n)->arity; i++) found = unevaluated(arg(n, i));
  return found;
}

static void print(Ref n, int is_argument) {
  int is_enclosed = is_argument && AT(n)->arity > 0;
  printf(is_enclosed ? "(%s" : "%s", symbols[AT(n)->label].name);
  for (int i = 0; i < AT(n)->arity; i++) {
    putchar(' ');
    print(arg(n, i), 1);
  }
  if (is_enclosed) putchar(')');
}

static void end_task(void) {
  task_count--;
  depth = 0;
  if (trace && task_count > 0) log_other("end of a task");
}

static void evaluate(void) {
  while (task_count > 0) {
    if (top > limit) collect();
    if (depth == 0) {
      Ref task = resolve(tasks[task_count - 1]);
      stack[depth++] = unevaluated(task);
      if (stack[0] == NONE) {
        print(task, 0);
        putchar('\n');
        fflush(stdout);
        end_task();
        continue;
      }
    }
    Ref n = resolve(stack[depth - 1]);
    int label = AT(n)->label;
    if (symbols[label].step) {
      Ref needed = symbols[label].step(n);
      if (needed == NONE) continue;
      if (symbols[AT(needed)->label].step || AT(needed)->label == CHOICE) stack[depth++] = needed;
      else end_task(); // No rule matches.
      if (depth == SPACE) die("a call needs its own value");
    } else if (label == CHOICE) {
      lift(n);
      depth = 0;
    } else if (label == FAILED) end_task();
    else depth--;
  }
}

int main(int argc, char **argv) {
  heap = reserve(WORDS, sizeof(Ref));
  tasks = reserve(SPACE, sizeof(Ref));
  stack = reserve(SPACE, sizeof(Ref));
  reserve_lists();
  for (int label = FAILED; label < SYMBOLS; label++) AT(CONSTANT(label))->label = label;
  least_room = (getenv("HEAP") ? atoi(getenv("HEAP")) : 1 << 20) / sizeof(Ref);
  limit = top + least_room;

  add_task(tasks[task_count++] = make(MAIN, 0));
  if (argc > 1) start_trace(argv[1]);
  evaluate();
  if (getenv("STATISTICS"))
    fprintf(stderr, "{\"collections\": %.0f, \"allocated\": %.0f, \"mostLive\": %.0f}\n", (double)collections,
            (double)(allocated + words_in_use()) * sizeof(Ref), (double)most_live * sizeof(Ref));
  return 0;
}
