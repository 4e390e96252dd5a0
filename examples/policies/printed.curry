-- fix_dominator, as printed.
rewrite n
  | n == e                                = dom f
  | isNew n                               = e
  | inPattern (dom n) && isErased (dom n) = e
  | otherwise                             = dom n
