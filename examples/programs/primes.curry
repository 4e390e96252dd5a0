-- No choices at all: the sieve of Eratosthenes, to see what dominators cost a deterministic program.

sieve (p:xs) = p : sieve (filter (\x -> x `mod` p /= 0) xs)

main = take 10 (sieve [2 ..])
