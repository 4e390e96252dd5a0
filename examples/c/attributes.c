// What bubbling adds to a node: its parents and its dominator, in one word each.
#ifndef PLAIN

// Parents. The word is 0 for none, a node if it is even, and a cell of a list if it is odd. A list has every live
// parent, itself or through a forwarding node's list. It may also have nodes that are dead, or are parents no more.

typedef struct {
  Ref parent, rest;
} Cell;
static Cell *cells;
static Ref cell_count, spare_cells;

static void reserve_lists(void) { cells = reserve(SPACE, sizeof(Cell)); }
static void clear_lists(void) { cell_count = spare_cells = 0; }
static Ref words_in_lists(void) { return 2 * cell_count; }

static inline Ref first_of(Ref list) { return list & 1 ? cells[list >> 1].parent : list >> 1; }
static inline Ref rest_of(Ref list) { return list & 1 ? cells[list >> 1].rest : 0; }

static inline void add_parent(Ref n, Ref parent) {
  if (n < STATICS) return;
  if (AT(n)->parents == 0) {
    AT(n)->parents = parent << 1;
    return;
  }
  Ref cell = spare_cells;
  if (cell) spare_cells = rest_of(cell);
  else cell = cell_count++ << 1 | 1, limit -= 2;
  cells[cell >> 1] = (Cell){parent, AT(n)->parents};
  AT(n)->parents = cell;
}

// The root has no lists, so a static node stands for it.
static inline void add_task(Ref n) { add_parent(n, CONSTANT(DEAD)); }

// Takes `old` out of the lists of its arguments, where that needs no search.
static inline void release_arguments(Ref old) {
  for (int i = 0; i < AT(old)->arity; i++) {
    Ref *list = &AT(AT(old)->args[i])->parents, cell = *list;
    if (AT(AT(old)->args[i])->parents == old << 1) *list = 0;
    else if (cell & 1 && first_of(cell) == old) {
      *list = rest_of(cell);
      cells[cell >> 1].rest = spare_cells;
      spare_cells = cell;
    }
  }
}

// Dominators. No node knows which others store it. Instead a node is marked as PASSED once it may no longer dominate
// them, and whoever stores it then follows its `dom`.

enum { PASSED = 1 };

static inline Ref stored(Ref n) { return AT(n)->dom; }
static inline void store(Ref n, Ref dom) { AT(n)->dom = dom; }

static inline Ref dominator(Ref n) {
  Ref dom = stored(n);
  while (AT(dom)->flags & PASSED) dom = stored(dom);
  return dom;
}

// Those that store `n` now have `heir` instead. If `n` was passed before, they have moved on already.
static inline void pass(Ref n, Ref heir) {
  if (AT(n)->flags & PASSED) return;
  AT(n)->flags |= PASSED;
  store(n, heir);
}

// A right side can reach below a node of the pattern without going through it. If only the call has the node, it dies.
static inline void matched(Ref n, Ref call) {
  AT(n)->flags |= PASSED;
  if (AT(n)->parents == call << 1) release_arguments(n);
}

// A fresh node takes the place of `old`.
static inline void inherit(Ref fresh, Ref old) {
  store(fresh, stored(old));
  AT(fresh)->parents = AT(old)->parents;
  AT(old)->parents = 0;
  pass(old, fresh);
}

// A node that may have other parents takes the place of `old`.
static inline void share(Ref to, Ref old) {
  if (to < STATICS) return;
  if (dominator(to) == old) store(to, stored(old));
  if (AT(to)->parents) add_parent(to, old);
  else AT(to)->parents = AT(old)->parents, AT(old)->parents = 0;
  pass(old, to);
}

#else
// The same runtime without them, to measure what they cost. It cannot take a choice.
static inline void reserve_lists(void) {}
static inline void clear_lists(void) {}
static inline Ref words_in_lists(void) { return 0; }
static inline void add_parent(Ref n, Ref parent) {}
static inline void add_task(Ref n) {}
static inline void release_arguments(Ref old) {}
static inline Ref stored(Ref n) { return ROOT; }
static inline void store(Ref n, Ref dom) {}
static inline Ref dominator(Ref n) { return ROOT; }
static inline void matched(Ref n, Ref call) {}
static inline void inherit(Ref fresh, Ref old) {}
static inline void share(Ref to, Ref old) {}
#endif
