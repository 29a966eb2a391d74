import sys
sys.setrecursionlimit(100_000)

def count_from(n):
    return (n, lambda: count_from(n + 1))

def remainder(n, d):
    while n >= d:
        n -= d
    return n

def filter_stream(keep, s):
    while not keep(s[0]):
        s = s[1]()
    return (s[0], lambda: filter_stream(keep, s[1]()))

def sieve(s):
    prime = s[0]
    return (prime, lambda: sieve(filter_stream(lambda n: remainder(n, prime) > 0, s[1]())))

primes = sieve(count_from(2))
for _ in range(999):
    primes = primes[1]()
print(primes[0])
