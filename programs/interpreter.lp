// A λ-calculus with numbers, interpreted in λ+ with environments and closures.
// A term is a tag in front of its parts. A variable counts the lambdas between it and its own.

fun number with n = 0 :: n
fun var with index = 1 :: index
fun lam with body = 2 :: body
fun app with f, a = 3 :: f :: a
fun add with a, b = 4 :: a :: b

fun head with cell = match cell with Nil -> Nil | h :: _ -> h end
fun tail with cell = match cell with Nil -> Nil | _ :: t -> t end
fun rec lookup with index, env =
  if index = 0 then head env else lookup (index - 1) (tail env)

// A value is a number, or the closure `body :: env`.
fun rec eval with term, env =
  let tag = head term in
  let parts = tail term in
  if tag = 0 then parts
  else if tag = 1 then lookup parts env
  else if tag = 2 then parts :: env
  else
    let left = eval (head parts) env in
    let right = eval (tail parts) env in
    if tag = 3 then eval (head left) (right :: tail left) else left + right

let twice = lam (lam (app (var 1) (app (var 1) (var 0))))
let double = lam (add (var 0) (var 0))

eval (app (app twice double) (number 5)) Nil             // expect: 20
eval (app (app (app twice twice) double) (number 1)) Nil // expect: 16
