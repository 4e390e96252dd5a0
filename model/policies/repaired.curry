-- The paper's algorithms with four repairs, one for each fault.

rewrite n
  | n == e && isNew n       = dom f   -- repair 2: only a fresh e takes D(f)
  | isNew n                 = e
  | not (inPattern (dom n)) = dom n
  | above /= f              = above   -- repair 1: climb out of the pattern, erased or not
  | n == e                  = dom f
  | otherwise               = e
  where above = climb (dom n)

bubble n
  | n == r                       = dom d
  | original n == d              = r
  | isNew n && above /= nothing  = above
  | isNew n                      = beside n d     -- repair 4: its dominator was not cloned
  | n == left && hadOneEdgeIn n  = leftClone d    -- repair 3: only an alternative with one way in
  | n == right && hadOneEdgeIn n = rightClone d
  | onPath (dom n)               = r
  | otherwise                    = dom n
  where above = beside n (dom (original n))

-- The clone of x on the side of the clone n.
beside n x = if n == leftClone (original n) then leftClone x else rightClone x
