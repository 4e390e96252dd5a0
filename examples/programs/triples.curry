-- Pythagorean triples with sides up to 10.

between low high | low <= high = low ? between (low + 1) high

main | a * a + b * b == c * c = (a, b, c)
  where
    c = between 1 10
    b = between 1 c
    a = between 1 b
