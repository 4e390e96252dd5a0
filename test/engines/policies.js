// Policies that people might write.

export const RIGHT_POLICIES = {
  "always the root": `
rewrite n = root
bubble n = root
`,
  "the parent, or else the root": `
rewrite n = best n
bubble n = best n
best n | parent n /= nothing = parent n
       | otherwise = root
`,
  "a parent's parent": `
rewrite n = up (parent (parent n))
bubble n = up (parent (parent n))
up x = if x == nothing then root else x
`,
  "r for all that is new": `
bubble n
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  "each clone stores its side's clone of d": `
bubble n
  | isNew n && n /= r && original n /= d = beside n d
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n

beside n x = if n == leftClone (original n) then leftClone x else rightClone x
`,
  "a dominator's dominator, in a rewrite": `
rewrite n
  | not (isNew n) && grand /= nothing && not (inPattern grand) = grand
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
  where grand = dom (dom n)
`,
  "a dominator's dominator, in a bubbling step": `
bubble n
  | grand /= nothing && not (onPath grand) = grand
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
  where grand = dom (dom n)
`,
  "the clone of a dominator's dominator": `
bubble n
  | grand /= nothing = grand
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
  where grand = beside n (dom (dom (original n)))

beside n x = if n == leftClone (original n) then leftClone x else rightClone x
`,
  "a parent's dominator": `
rewrite n
  | above /= nothing && not (inPattern above) = above
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
  where above = dom (parent n)
`,
  "line 1 of the paper, where it is right": `
rewrite n
  | n /= e && isErased (dom n) = e
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
`,
  "erased for on the path": `
bubble n
  | n == r = dom d
  | isNew n || isErased (dom n) = r
  | otherwise = dom n
`,
  "what f stored, for all that it dominated": `
rewrite n
  | dom f /= nothing && (isNew n || climb (dom n) == f) && n /= dom f = dom f
  | otherwise = root
`,
  "a loose clone keeps its dominator": `
bubble n
  | isNew n && n /= r && dom (original n) /= nothing && not (onPath (dom (original n))) = dom (original n)
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  "the root, without otherwise": `
rewrite n
  | isNew n = root
  | not (isNew n) = root
`,
  "what d stored": `
bubble n
  | d /= root && dom d /= nothing && (isNew n || onPath (dom n)) = dom d
  | otherwise = root
`,
  "a climb from two levels up": `
rewrite n
  | above /= nothing && above /= f = above
  | otherwise = root
  where above = climb (dom (dom n))
`,
  "r for an old node with one way in": `
bubble n
  | not (isNew n) && hadOneEdgeIn n = r
  | otherwise = root
`,
  "nothing moves in a collapse onto the root": `
rewrite n
  | not (isNew n) && e == root && not (isNew e) && f /= root && dom f /= nothing && dom n /= f = dom n
  | otherwise = root
`,
};

/** Each with the line of the clause that is wrong, unless it is that none applies. */
export const WRONG_POLICIES = {
  "nothing changes": {
    line: 2,
    text: `
rewrite n = dom n
`,
  },
  "e for everything": {
    line: 4,
    text: `
rewrite n
  | n == e && isNew n = dom f
  | otherwise = e
`,
  },
  "the parent alone": {
    line: 2,
    text: `
bubble n = parent n
`,
  },
  "no clause for the rest": {
    text: `
rewrite n
  | isNew n = root
`,
  },
  "unshared for erased": {
    line: 3,
    text: `
rewrite n
  | n /= e && inPattern (dom n) && not (isShared (dom n)) = e
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
`,
  },
  "a survivor stays": {
    line: 3,
    text: `
rewrite n
  | inPattern (dom n) && not (isErased (dom n)) = dom n
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
`,
  },
  "one step of the climb": {
    line: 3,
    text: `
rewrite n
  | inPattern (dom n) && dom n /= f && dom (dom n) /= f && dom (dom n) /= nothing = dom (dom n)
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
`,
  },
  "an alternative that c dominated": {
    line: 3,
    text: `
bubble n
  | n == left && left /= right && dom n == c = leftClone d
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  },
  "the sides swapped": {
    line: 3,
    text: `
bubble n
  | n == left && hadOneEdgeIn n = rightClone d
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  },
  "r stores d": {
    line: 3,
    text: `
bubble n
  | n == r = d
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  },
  "the parent of a clone of d, which a cycle gives another": {
    line: 3,
    text: `
bubble n
  | original n == d = parent n
  | n == r = dom d
  | isNew n = r
  | onPath (dom n) = r
  | otherwise = dom n
`,
  },
  "the climb ends outside the pattern, unless the root is in it": {
    line: 3,
    text: `
rewrite n
  | inPattern (dom n) && inPattern (climb (dom n)) && n /= e = e
  | n == e && isNew n = dom f
  | isNew n = e
  | not (inPattern (dom n)) = dom n
  | climb (dom n) /= f = climb (dom n)
  | n == e = dom f
  | otherwise = e
`,
  },
};
