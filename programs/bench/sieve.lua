local function from(n) return {n, function() return from(n + 1) end} end
local function remainder(n, d)
  while n >= d do n = n - d end
  return n
end
local function filter(keep, s)
  while not keep(s[1]) do s = s[2]() end
  return {s[1], function() return filter(keep, s[2]()) end}
end
local function sieve(s)
  local prime = s[1]
  local function keep(n) return remainder(n, prime) > 0 end
  return {prime, function() return sieve(filter(keep, s[2]())) end}
end
local primes = sieve(from(2))
for _ = 2, 1000 do primes = primes[2]() end
print(primes[1])
