"""The shared library that Fortran, C and C# programs link against.

`signatures` is the table of what it exports. `sources` and `build` make the library from that, and
`dispatch` runs inside it, turning each call into one of `naglike.fortran`.
"""
