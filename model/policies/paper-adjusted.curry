-- bubble under the reading "adjusted": a shared alternative is like any other node off the path.
bubble n
  | n == r                       = dom d
  | original n == d              = r
  | isNew n                      = beside n above
  | n == right && hadOneEdgeIn n = rightClone d
  | onPath (dom n)               = r
  | n == left && hadOneEdgeIn n  = leftClone d
  | otherwise                    = dom n
  where above = if dom (original n) == c then d else dom (original n)   -- c only on a cycle

-- The clone of x on the side of the clone n.
beside n x = if n == leftClone (original n) then leftClone x else rightClone x
