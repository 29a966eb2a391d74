local function scrambled(n)
  local x, done = 1, nil
  for _ = 1, n do
    done = {x, done}
    x = x < 38197 and x + 61806 or x - 38197
  end
  return done
end
local function merge(left, right)
  if not left then return right end
  if not right then return left end
  if right[1] < left[1] then return {right[1], (merge(left, right[2]))} end
  return {left[1], (merge(left[2], right))}
end
local function sort(l)
  if not l or not l[2] then return l end
  local left, right
  while l do
    left, right, l = right, {l[1], left}, l[2]
  end
  return merge(sort(left), sort(right))
end
local function checksum(l)
  local index, total = 1, 0
  while l do
    index, total, l = index + 1, total + index * l[1], l[2]
  end
  return total
end
print(checksum(sort(scrambled(50000))))
