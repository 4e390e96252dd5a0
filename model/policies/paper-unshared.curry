-- fix_dominator under the reading "unshared": a pattern node counts as erased if it had no edge from outside the pattern.
rewrite n
  | n == e                                      = dom f
  | isNew n                                     = e
  | inPattern (dom n) && not (isShared (dom n)) = e
  | otherwise                                   = dom n
