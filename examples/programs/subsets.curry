-- Which of these numbers add up to 12?

sublist []     = []
sublist (x:xs) = (x : rest) ? rest
  where rest = sublist xs

main | foldr (+) 0 chosen == 12 = chosen
  where chosen = sublist [1, 3, 4, 5, 8, 9]
