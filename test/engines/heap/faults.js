// The mistakes that `heapEngine` can be told to make, one at a time. N is the threshold, and `[0]` means there is none.
// The kind says what a case needs to show the fault: a heap that has lived, a large graph or rule, a step on a cycle
// or at a choice, or an earlier graph in the same engine.

const fault = (kind, thresholds, shows, mistake) => ({ kind, thresholds, shows, mistake });

// How a fault first shows, at its lowest threshold. A breakdown has its message, since a typo here would be one too.
const STRUCTURE = { property: "structure" };
const DOMINATORS = { property: "dominators" };
const breaksDown = (message) => ({ property: "protocol", message });
const FREED = breaksDown(/is used after it was freed/);
const WRONG_CELL = breaksDown(/the rule does not match/);

export const HEAP_FAULTS = {
  "mark-stamp-wraps": fault(
    "age",
    [4, 32, 256],
    FREED,
    "the Nth collection's stamp wraps to 0, so new cells look scanned",
  ),
  "no-write-barrier": fault(
    "age",
    [8, 256, 1024],
    FREED,
    "a cell overwritten when over N steps old keeps no young cell alive",
  ),
  "root-not-forwarded": fault(
    "age",
    [8, 256, 1024],
    STRUCTURE,
    "a collection every N steps frees an indirection at the root",
  ),
  "sweep-releases-twice": fault(
    "age",
    [8, 256, 1024],
    FREED,
    "a collection every N steps releases a dead cycle's edges twice",
  ),
  "move-forgets-dominated": fault(
    "age",
    [8, 256, 4096],
    DOMINATORS,
    "a collection every N steps moves a cell, but no dom to it",
  ),
  "unrooted-temporaries": fault(
    "age",
    [32, 1024, 4096],
    FREED,
    "every Nth allocation collects, and frees half-built terms",
  ),
  "serial-wraps": fault(
    "age",
    [16, 256, 4096],
    breaksDown(/two nodes have the id/),
    "new cells are numbered modulo N, and collide with survivors",
  ),
  "indirections-leak": fault(
    "age",
    [8, 256, 1024],
    breaksDown(/out of memory/),
    "dead indirections are never reused, and N of them fill the heap",
  ),
  "hot-rule-skips-repair": fault(
    "age",
    [8, 100, 1000],
    DOMINATORS,
    "after N calls, a function's fast code repairs no dominators",
  ),

  "count-wraps": fault("size", [8, 256, 4096], FREED, "reference counts are kept modulo N"),
  "predecessors-dropped": fault(
    "size",
    [8, 64, 256],
    STRUCTURE,
    "a predecessor list holds N cells, and drops the rest",
  ),
  "dominated-dropped": fault(
    "size",
    [8, 256, 1024],
    DOMINATORS,
    "an inverse-dominator list holds N cells, and drops the rest",
  ),
  "argument-mask": fault("size", [4, 8, 32], STRUCTURE, "cloning marks the arguments to redirect in a mask of N bits"),
  "mark-stack-overflows": fault(
    "size",
    [8, 256, 1024],
    FREED,
    "cells that do not fit a mark stack of N are never scanned",
  ),
  "recursive-release": fault(
    "size",
    [64, 1024, 16384],
    breaksDown(/stack overflow/),
    "freeing recurses, and overflows the stack N cells deep",
  ),
  "region-buffer": fault("size", [8, 128, 1024], STRUCTURE, "the search for the region stops when it has N cells"),
  "registers-wrap": fault("size", [4, 8, 32], STRUCTURE, "a rule's variables share N registers"),
  "path-buffer": fault("size", [8, 256, 4096], WRONG_CELL, "a position is cut to N indices"),
  "growth-loses-write": fault(
    "size",
    [16, 1024, 4096],
    STRUCTURE,
    "when a heap of N cells doubles, the redex's old copy is written",
  ),

  "below-choice-shared": fault(
    "steps",
    [0, 4, 32],
    STRUCTURE,
    "region cells over N edges below the choice are left uncloned",
  ),
  "back-edge-to-choice": fault("steps", [0], STRUCTURE, "a clone's edge to the destination leads to the new choice"),
  "alternative-not-cloned": fault("steps", [0], STRUCTURE, "an alternative in the region is shared instead of cloned"),
  "climb-past-root": fault(
    "steps",
    [0],
    DOMINATORS,
    "the climb out of a pattern assumes that only the redex can be the root",
  ),
  "survivor-takes-dominator": fault(
    "steps",
    [0],
    DOMINATORS,
    "the alternative that replaces a choice always takes its dominator",
  ),
  "choice-not-in-pattern": fault(
    "steps",
    [0],
    DOMINATORS,
    "a choice inside a pattern stays the dominator of what it dominated",
  ),

  "free-list-survives": fault("history", [1, 64, 1024], STRUCTURE, "load keeps a free list of N cells or more"),
  "arena-not-cleared": fault(
    "history",
    [8, 256, 4096],
    DOMINATORS,
    "after a heap of N cells, load keeps inverse-dominator lists",
  ),
  "load-stamp-wraps": fault(
    "history",
    [8, 256, 4096],
    STRUCTURE,
    "the table of ids takes entries from N loads ago as current",
  ),
  "budget-survives": fault(
    "history",
    [64, 4096, 65536],
    FREED,
    "the budget of N allocations carries over, and ends in load",
  ),
  "cursor-survives": fault(
    "history",
    [1, 4, 16],
    WRONG_CELL,
    "the cached cell of the last position, N or more deep, outlives load",
  ),
};
