// Two functions that call each other: the fixed point is the pair of them.
let both: (Int -> Bool) * (Int -> Bool) = fix self is
  (lambda n. if n = 0 then true else self.2 (n - 1),
   lambda n. if n = 0 then false else self.1 (n - 1))
in
let even = fst both in
let odd = snd both in
even 10 :: odd 10 :: odd 7 :: Nil
// expect: true :: false :: true :: Nil
