"""All that touches numba: the decorators, the cache, users' compiled code, and numba's private parts."""
