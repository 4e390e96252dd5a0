-- The last element of a list, by solving an equation.

last xs | ys ++ [y] =:= xs = y
  where ys, y free

main = last "bubble"
