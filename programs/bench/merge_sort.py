import sys
sys.setrecursionlimit(1_000_000)

def scrambled(n):
    x, done = 1, None
    for _ in range(n):
        done = (x, done)
        x = x + 61806 if x < 38197 else x - 38197
    return done

def merge(left, right):
    if left is None:
        return right
    if right is None:
        return left
    if right[0] < left[0]:
        return (right[0], merge(left, right[1]))
    return (left[0], merge(left[1], right))

def sort(l):
    if l is None or l[1] is None:
        return l
    left = right = None
    while l is not None:
        head, l = l
        left, right = right, (head, left)
    return merge(sort(left), sort(right))

def checksum(l):
    index, total = 1, 0
    while l is not None:
        head, l = l
        total += index * head
        index += 1
    return total

print(checksum(sort(scrambled(50000))))
