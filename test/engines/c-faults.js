// Faults for the runtime in examples/c. A language model wrote them, without sight of the gate's generators.
export const C_FAULTS = {
  // A copy keeps its stored dominator even if that is PASSED, though the collector drops the mark.
  "copy-keeps-passed-dominator": {
    isInCollector: true,
    file: "runtime.c",
    from: "store(copy, dominator(n));",
    to: "store(copy, stored(n));",
  },
  // The scan forgets the spare word of a call without arguments, and loses its place in the new space.
  "scan-forgets-spare-word": {
    isInCollector: true,
    file: "runtime.c",
    from: "n += HEADER + room_for(AT(n)->arity)",
    to: "n += HEADER + AT(n)->arity",
  },
  // The collector sets a node's parent instead of adding to its list, so a shared node keeps only the last.
  "collector-keeps-one-parent": {
    isInCollector: true,
    file: "runtime.c",
    from: "link(n, i, moved(AT(n)->args[i]));",
    to: "AT(AT(n)->args[i] = moved(AT(n)->args[i]))->parents = n << 1;",
  },
  // Only the top of the stack is moved, so the calls that wait for it keep their old addresses.
  "only-top-of-stack-moved": {
    isInCollector: true,
    file: "runtime.c",
    from: "for (Ref i = 0; i < depth; i++) stack[i] = moved(stack[i]);",
    to: "if (depth > 0) stack[depth - 1] = moved(stack[depth - 1]);",
  },
  // A rewritten call that heads an argument's list of parents clears the whole list, as if it were the only one.
  "release-clears-other-parents": {
    isInCollector: false,
    file: "attributes.c",
    from: "AT(AT(old)->args[i])->parents == old << 1",
    to: "first_of(AT(AT(old)->args[i])->parents) == old",
  },
  // The result of a collapsing rule takes the call's dominator, even if it is also reached from elsewhere.
  "collapse-always-takes-dominator": {
    isInCollector: false,
    file: "attributes.c",
    from: "if (dominator(to) == old) store(to, stored(old));",
    to: "store(to, stored(old));",
  },
  // A fork looks only at the next waiting task, and so kills nodes that an older task still reaches.
  "fork-sees-only-next-task": {
    isInCollector: false,
    file: "bubbling.c",
    from: "for (Ref i = 0; i < task_count; i++) walk_down(resolve(tasks[i]), LIVE);",
    to: "if (task_count > 0) walk_down(resolve(tasks[task_count - 1]), LIVE);",
  },
  // Only the outermost constructor of each pattern is marked as matched, so a nested one stays a dominator.
  "nested-pattern-not-passed": {
    isInCollector: false,
    file: "generate.js",
    from: "([, { args }]) => args.length > 0",
    to: "([, pattern]) => patterns.includes(pattern) && pattern.args.length > 0",
  },
};
