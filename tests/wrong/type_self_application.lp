lambda f. f f
