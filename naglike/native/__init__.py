"""The shared library that Fortran, C and C# programs link against.

`signatures` is the table of what it exports. `sources` and `library` make the library from that,
`build` keeps it in a cache, and `packages` lets other people's builds find it there. `dispatch`
runs inside it, turning each call into one of `naglike.fortran`.
"""
