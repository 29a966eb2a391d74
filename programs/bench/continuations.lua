local function fib(n, k)
  if n < 2 then return k(n) end
  return fib(n - 1, function(a) return fib(n - 2, function(b) return k(a + b) end) end)
end
local total = 0
for _ = 1, 100 do
  total = fib(20, function(n) return total + n end)
end
print(total)
