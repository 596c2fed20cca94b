"""The routines that have no options: the engine, with a limit on its calls of one function.

search.py   what they share
doubts.py   successes that the engine cannot vouch for
fits.py     e04fy, e04gy, e04gz and E04FDF, and e04yc's covariance
bounded.py  e04jy, e04ky, e04kz and E04JAF
"""
