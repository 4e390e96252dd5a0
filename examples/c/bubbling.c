// A needed choice bubbles to its dominator. If that is the root, the running task forks.
#ifndef PLAIN

// Marks that last for one step. `above` lists the nodes that have the first.
enum { ABOVE = 2, LIVE = 4, REGION = 8 };
static Ref *above, above_count, *pending, *clone_of;

static int has_edge(Ref parent, Ref n) {
  if (AT(parent)->label == FORWARD) return resolve(parent) == n;
  for (int i = 0; i < AT(parent)->arity; i++)
    if (arg(parent, i) == n) return 1;
  return 0;
}

// Marks the nodes that are met on walking up from `c`, never onward from `d`.
static void walk_up(Ref c, Ref d) {
  above[0] = c;
  above_count = 1;
  AT(c)->flags |= ABOVE;
  for (Ref i = 0; i < above_count; i++) {
    if (above[i] == d) continue;
    for (Ref list = AT(above[i])->parents; list; list = rest_of(list)) {
      Ref parent = first_of(list);
      if (AT(parent)->flags & ABOVE || !has_edge(parent, resolve(above[i]))) continue;
      AT(parent)->flags |= ABOVE;
      above[above_count++] = parent;
    }
  }
}

// Gives `mark` to those of them that `start` reaches.
static void walk_down(Ref start, int mark) {
  Ref count = 0;
  for (pending[count++] = start; count > 0;) {
    Ref n = pending[--count];
    if (!(AT(n)->flags & ABOVE) || AT(n)->flags & mark) continue;
    AT(n)->flags |= mark;
    for (int i = 0; i < AT(n)->arity; i++) pending[count++] = arg(n, i);
  }
}

static int has_clone(Ref n, Ref c) { return AT(n)->flags & REGION && n != c; }

// What stands for `n` on the side of one alternative of `c`.
static Ref copy(Ref n, Ref c, int side) {
  if (n == c) n = arg(c, side);
  return has_clone(n, c) ? clone_of[n] : n;
}

// Clones the region for one side, and returns the copy of `first`, the node at which the region is entered.
static Ref clone_region(Ref first, Ref c, int side) {
  for (Ref i = 0; i < above_count; i++)
    if (has_clone(above[i], c)) clone_of[above[i]] = make(AT(above[i])->label, AT(above[i])->arity);
  for (Ref i = 0; i < above_count; i++) {
    if (!has_clone(above[i], c)) continue;
    Ref n = above[i], dom = dominator(n);
    for (int j = 0; j < AT(n)->arity; j++) link(clone_of[n], j, copy(arg(n, j), c, side));
    if (n != first && has_clone(dom, c)) store(clone_of[n], clone_of[dom]);
    else if (n != first && first != c) store(clone_of[n], clone_of[first]);
    else store(clone_of[n], ROOT);
  }
  return copy(first, c, side);
}

// Those that stored a node of the region now have `heir`. The dead that were met lose their edges, so no walk passes
// them again.
static void leave_region(Ref heir) {
  for (Ref i = 0; i < above_count; i++) {
    Node *node = AT(above[i]);
    if (node->flags & REGION && above[i] != heir) pass(above[i], heir);
    if (!(node->flags & LIVE) && node->label != FORWARD) node->label = DEAD, node->arity = 0;
    node->flags &= PASSED;
  }
}

static void bubble(Ref c, Ref d) {
  walk_down(d, REGION);
  Ref copies[] = {clone_region(d, c, 0), clone_region(d, c, 1)};
  AT(d)->flags |= LIVE;
  Ref r = overwrite(d, CHOICE, 2);
  for (int side = 0; side < 2; side++) {
    link(r, side, copies[side]);
    store(copies[side], r);
  }
  leave_region(r);
  if (trace) log_bubble(c);
}

// The old region lives on if another task reaches it.
static void fork_task(Ref c) {
  Ref task = resolve(tasks[--task_count]);
  walk_down(task, REGION);
  for (Ref i = 0; i < task_count; i++) walk_down(resolve(tasks[i]), LIVE);
  // The left side comes last, and so runs first.
  for (int side = 1; side >= 0; side--) add_task(tasks[task_count++] = clone_region(task, c, side));
  leave_region(ROOT);
  if (trace) log_other("fork");
}

static void lift(Ref c) {
  if (!above) {
    above = reserve(SPACE, sizeof(Ref));
    pending = reserve(SPACE, sizeof(Ref));
    clone_of = reserve(WORDS, sizeof(Ref));
  }
  Ref d = dominator(c);
  walk_up(c, d);
  if (d == ROOT) fork_task(c);
  else bubble(c, d);
}

#else
static void lift(Ref c) { die("a choice needs parents and dominators"); }
#endif
