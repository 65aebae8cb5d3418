import sys

from shout import shout

print(shout(" ".join(["hello"] + sys.argv[1:])))
