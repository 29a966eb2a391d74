// The towers of Hanoi. The move 13 takes a disc from peg 1 to peg 3.
fun rec moves with discs, from, to, later =
  if discs = 0 then later
  else
    let spare = 6 - from - to in
    moves (discs - 1) from spare
      ((10 * from + to) :: moves (discs - 1) spare to later)
in
moves 3 1 3 Nil
// expect: 13 :: 12 :: 32 :: 13 :: 21 :: 23 :: 13 :: Nil
