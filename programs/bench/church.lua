local function zero(f) return function(x) return x end end
local function succ(n) return function(f) return function(x) return f(n(f)(x)) end end end
local function times(m, n) return function(f) return m(n(f)) end end
local function church(k)
  if k == 0 then return zero end
  return succ(church(k - 1))
end
local n = church(140)
print(times(n, times(n, n))(function(k) return k + 1 end)(0))
