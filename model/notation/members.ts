const MEMBERS: Record<string, string> = {
  Bool: "False True",
  Ordering: "LT EQ GT",
  Maybe: "Nothing Just",
  Either: "Left Right",
  Eq: "== /=",
  Ord: "compare < <= > >= min max",
  Enum: "succ pred enumFrom enumFromTo enumFromThen enumFromThenTo",
  Num: "+ - * negate abs signum",
  Integral: "div mod quot rem",
  Fractional: "/",
};

/** What `Maybe(..)` or `Eq(..)` stands for: those constructors or methods that our Prelude.curry defines. */
export function membersOf(name: string): string[] {
  return Object.hasOwn(MEMBERS, name) ? MEMBERS[name].split(" ") : [];
}
