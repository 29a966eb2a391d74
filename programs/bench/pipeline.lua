local function range(low, high)
  if low > high then return nil end
  return {low, (range(low + 1, high))}
end
local function map(f, l)
  if not l then return nil end
  return {f(l[1]), (map(f, l[2]))}
end
local function filter(keep, l)
  if not l then return nil end
  if keep(l[1]) then return {l[1], (filter(keep, l[2]))} end
  return filter(keep, l[2])
end
local function fold(f, total, l)
  while l do
    total, l = f(total, l[1]), l[2]
  end
  return total
end
local function round(k)
  local mapped = map(function(x) return x * 3 + k end, range(1, 1000))
  return fold(function(a, b) return a + b end, 0, filter(function(x) return x > 1000 end, mapped))
end
print(fold(function(total, k) return total + round(k) end, 0, range(1, 1000)))
