// Binary search trees. A leaf is Nil, and a node is the list `left :: value :: right`,
// whose last tail is the right subtree itself.

fun visit with tree, on_leaf, on_node =
  match tree with
  | Nil -> on_leaf
  | left :: rest ->
      match rest with
      | Nil -> on_leaf
      | value :: right -> on_node left value right
      end
  end

fun rec add with x, tree =
  visit tree (Nil :: x :: Nil) (lambda left, value, right.
    if x < value then add x left :: value :: right
    else if x > value then left :: value :: add x right
    else tree)

fun rec in_order with tree, after =
  visit tree after (lambda left, value, right.
    in_order left (value :: in_order right after))

fun rec height with tree =
  visit tree 0 (lambda left, _, right.
    let a = height left in
    let b = height right in
    1 + if a > b then a else b)

let tree = add 4 (add 1 (add 3 (add 9 (add 3 (add 5 Nil)))))

in_order tree Nil // expect: 1 :: 3 :: 4 :: 5 :: 9 :: Nil
height tree       // expect: 3
