-- An ordinary program, on which the algorithms as printed store a wrong dominator.

main = map (+ 1) [0, 2, 1]
