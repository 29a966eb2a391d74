fun add with x, y = x + y in
add 1 * 2
