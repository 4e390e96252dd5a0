-- Sorting by generate and test. Laziness rejects a permutation at its first descent.

insert x ys     = x : ys
insert x (y:ys) = y : insert x ys

permutation = foldr insert []

ascending []       = True
ascending [_]      = True
ascending (x:y:zs) = x <= y && ascending (y:zs)

sort xs | ascending ys = ys
  where ys = permutation xs

main = sort [4, 6, 1, 5, 3, 2]
