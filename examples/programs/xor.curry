-- Call-time choice: a shared choice is made once, so xor of a coin with itself is never True.

xor False y = y
xor True  y = not y

main = xor coin coin
  where coin = False ? True
