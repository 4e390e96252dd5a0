-- The short words of a regular expression.

infixr 5 :|
infixr 6 :.

data Regex = Letter Char | Regex :| Regex | Regex :. Regex | UpTo Int Regex

word regex = case regex of
  Letter c  -> [c]
  a :| b    -> word a ? word b
  a :. b    -> word a ++ word b
  UpTo n a | n > 0 -> [] ? word (a :. UpTo (n - 1) a)
  _         -> []

main = word (Letter 'a' :. UpTo 2 (Letter 'b' :| Letter 'c'))
