-- the answer
42
