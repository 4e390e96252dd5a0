-- The Prelude of bubblecheck. A program's own definitions win over these.
-- The primitives are: ? failed error seq deepSeq == =:= compare < <= > + - * div mod quot rem quotient ord chr
--                     apply shifted maybeShifted placesAfter

data Bool = False | True
data Ordering = LT | EQ | GT
data Maybe a = Nothing | Just a
data Either a b = Left a | Right b

-- Booleans and constraints

otherwise = True
success = True

ifThenElse True  x _ = x
ifThenElse False _ y = y

not True  = False
not False = True

True  && x = x
False && _ = False

True  || _ = True
False || x = x

-- As in PAKCS, & evaluates both sides, and has a value only if both are True.
True  & y = solve y
False & y = y `seq` failed

True &> x = x
cond c x = c &> x
solve True = True

unknown = x where x free

anyOf [x]      = x
anyOf (x:y:ys) = x ? anyOf (y:ys)

-- Order and arithmetic. There is no Float: a quotient can only be compared.

x /= y = not (x == y)
x >= y = y <= x

thenCompare LT _ = LT
thenCompare EQ o = o
thenCompare GT _ = GT

min x y = if x <= y then x else y
max x y = if y <= x then x else y

negate x = 0 - x
abs x = if x < 0 then negate x else x
signum x = if x < 0 then -1 else min x 1
subtract x y = y - x
even x = x `mod` 2 == 0
odd x = x `mod` 2 == 1
x / y = quotient x y

x ^ n | n == 0 = 1
      | n > 0  = x * x ^ (n - 1)
      | n < 0  = negativeExponent

-- The message is a function of its own, so that other calls of ^ do not build it.
negativeExponent = error "the exponent of ^ is negative"

-- Ranges of Int, of Char, and of types whose constructors take no arguments. `shifted x n` lies n places after x, and
-- fails past an end of the type, where `maybeShifted x n` is Nothing. `placesAfter y x` is how far y lies after x.

succ x = shifted x 1
pred x = shifted x (-1)

enumFrom x = stepping 1 x
enumFromThen x y = stepping (placesAfter y x) x

stepping n x = x : case maybeShifted x n of
  Nothing -> []
  Just y  -> stepping n y

enumFromTo x z = if x > z then [] else x : case maybeShifted x 1 of
  Nothing -> []
  Just y  -> enumFromTo y z

enumFromThenTo x y z = takeWhile (if y >= x then (<= z) else (>= z)) (enumFromThen x y)

-- Functions and pairs

id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = x `seq` f x
f $!! x = deepSeq x (f x)
normalForm x = deepSeq x x
until done f x = if done x then x else until done f (f x)

fst (x, _) = x
snd (_, y) = y
curry f x y = f (x, y)
uncurry f (x, y) = f x y

maybe none _ Nothing  = none
maybe _    f (Just x) = f x

either f _ (Left x)  = f x
either _ g (Right y) = g y

-- Lists

head (x:_) = x
tail (_:xs) = xs

null []    = True
null (_:_) = False

[]     ++ ys = ys
(x:xs) ++ ys = x : (xs ++ ys)

(x:xs) !! n | n == 0 = x
            | n > 0  = xs !! (n - 1)

length []     = 0
length (_:xs) = 1 + length xs

map _ []     = []
map f (x:xs) = f x : map f xs

filter _ []     = []
filter p (x:xs) = if p x then x : filter p xs else filter p xs

foldr _ z []     = z
foldr f z (x:xs) = f x (foldr f z xs)

foldl _ z []     = z
foldl f z (x:xs) = foldl f (f z x) xs

foldl1 f (x:xs) = foldl f x xs

foldr1 _ [x]      = x
foldr1 f (x:y:ys) = f x (foldr1 f (y:ys))

reverse xs = foldl (flip (:)) [] xs
concat xss = foldr (++) [] xss
concatMap f xs = concat (map f xs)
sum xs = foldr (+) 0 xs
product xs = foldr (*) 1 xs
maximum xs = foldl1 max xs
minimum xs = foldl1 min xs
and xs = foldr (&&) True xs
or xs = foldr (||) False xs
all p xs = and (map p xs)
any p xs = or (map p xs)
elem x xs = any (x ==) xs
notElem x xs = all (x /=) xs

lookup _ []            = Nothing
lookup k ((x, y):rest) = if k == x then Just y else lookup k rest

iterate f x = x : iterate f (f x)
repeat x = x : repeat x
replicate n x = take n (repeat x)

take n xs = if n <= 0 then [] else case xs of
  []   -> []
  y:ys -> y : take (n - 1) ys

drop n xs = if n <= 0 then xs else case xs of
  []   -> []
  _:ys -> drop (n - 1) ys

splitAt n xs = if n <= 0 then ([], xs) else case xs of
  []     -> ([], [])
  y:rest -> let (front, back) = splitAt (n - 1) rest in (y : front, back)

takeWhile _ []     = []
takeWhile p (x:xs) = if p x then x : takeWhile p xs else []

dropWhile _ []     = []
dropWhile p (x:xs) = if p x then dropWhile p xs else x : xs

span _ []     = ([], [])
span p (x:xs) = if p x then (x : ys, zs) else ([], x : xs) where (ys, zs) = span p xs

break p xs = span (not . p) xs

zipWith _ []     _      = []
zipWith _ (_:_)  []     = []
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys

zip xs ys = zipWith (,) xs ys

unzip []            = ([], [])
unzip ((x, y):rest) = let (lefts, rights) = unzip rest in (x : lefts, y : rights)
