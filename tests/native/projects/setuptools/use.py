from concurrent.futures import ThreadPoolExecutor

from wrapper import minimise


def nearest(target):
    return minimise(lambda x: (x - target) ** 2)


with ThreadPoolExecutor(4) as pool:
    print("threads:", *(x for _, x in pool.map(nearest, range(4))))
for name, function in ("raised", lambda x: 1 / x), ("later", lambda x: -x / (abs(x) < 0.5)):
    try:
        minimise(function)
    except ArithmeticError as error:
        print(f"{name}:", type(error).__name__)
print("least:", *nearest(3))
print("nested:", *minimise(lambda x: (x - nearest(3)[1]) ** 2))
