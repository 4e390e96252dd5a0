-- The algorithms of Antoy and Libby, "Making Bubbling Practical", as printed. Both are refuted.

-- fix_dominator (Figure 5). A later line there overrides an earlier one, so here it comes first.
rewrite n
  | n == e                                = dom f   -- line 3
  | isNew n                               = e       -- line 2
  | inPattern (dom n) && isErased (dom n) = e       -- line 1
  | otherwise                             = dom n   -- line 4

-- bubble and traverse (Figure 4). The second traverse comes after the left alternative is set.
bubble n
  | n == r          = dom d
  | original n == d = r
  | isNew n         = beside n above   -- map[D(x)]
  | n == right      = rightClone d
  | onPath (dom n)  = r
  | n == left       = leftClone d
  | otherwise       = dom n
  where above = if dom (original n) == c then d else dom (original n)   -- c only on a cycle

-- The clone of x on the side of the clone n.
beside n x = if n == leftClone (original n) then leftClone x else rightClone x
