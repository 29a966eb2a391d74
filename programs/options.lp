// A value that may be missing, as the sum `() + 'a`. It passes `--typed`.

let none: () + 'a = $1 ()
fun some with x = $2 x

fun and_then with option, next =
  match option with
  | $1 _ -> none
  | $2 x -> next x
  end

fun rec lookup: () + 'v with key: Int, table: List[Int * 'v] =
  match table with
  | Nil -> none
  | entry :: rest -> if entry.1 = key then some entry.2 else lookup key rest
  end

let parents = (3, 2) :: (2, 1) :: Nil
fun grandparent with n =
  and_then (lookup n parents) (lambda parent. lookup parent parents)

grandparent 3 // expect: $2 1
grandparent 2 // expect: $1 ()
