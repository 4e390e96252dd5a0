-- The algorithm that we recommend. It is the repaired one, except that a node with one parent stores that parent.

rewrite n
  | parent n /= nothing     = parent n
  | n == e && isNew n       = dom f
  | isNew n                 = e
  | not (inPattern (dom n)) = dom n
  | above /= f              = above
  | n == e                  = dom f
  | otherwise               = e
  where above = climb (dom n)

bubble n
  | parent n /= nothing          = parent n
  | n == r                       = dom d
  | original n == d              = r
  | isNew n && above /= nothing  = above
  | isNew n                      = beside n d
  | n == left && hadOneEdgeIn n  = leftClone d
  | n == right && hadOneEdgeIn n = rightClone d
  | onPath (dom n)               = r
  | otherwise                    = dom n
  where above = beside n (dom (original n))

-- The clone of x on the side of the clone n.
beside n x = if n == leftClone (original n) then leftClone x else rightClone x
