-- The values are A and B. Sprite's C++ back end crashes.
data T = A | B
main = let x = A ? B in seq x x
