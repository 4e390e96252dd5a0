-- Places one queen in each row, so that no two attack each other.

queens n = place n
  where
    place row | row == 0                 = []
              | safe column others       = column : others
      where others = place (row - 1)
            column = anyOf [1 .. n]

safe column others = and (zipWith peaceful [1 ..] others)
  where peaceful distance other = other /= column && abs (other - column) /= distance

main = queens 4
