-- A node that stored any node of the pattern climbs out of it.
rewrite n
  | n == e && isNew n = dom f
  | isNew n           = e
  | above /= f        = above
  | n == e            = dom f
  | otherwise         = e
  where above = climb (dom n)
