import sys
sys.setrecursionlimit(10_000)

def span(low, high):
    return None if low > high else (low, span(low + 1, high))

def map_list(f, l):
    return None if l is None else (f(l[0]), map_list(f, l[1]))

def filter_list(keep, l):
    if l is None:
        return None
    head, tail = l
    return (head, filter_list(keep, tail)) if keep(head) else filter_list(keep, tail)

def fold(f, total, l):
    while l is not None:
        head, l = l
        total = f(total, head)
    return total

def one_round(k):
    mapped = map_list(lambda x: x * 3 + k, span(1, 1000))
    return fold(lambda a, b: a + b, 0, filter_list(lambda x: x > 1000, mapped))

print(fold(lambda total, k: total + one_round(k), 0, span(1, 1000)))
