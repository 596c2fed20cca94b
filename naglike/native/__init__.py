"""What Fortran, C and C# programs call.

Module                     Job
c/runtime.c, exports       the runtime, prebuilt in the wheel, which loads Python
dispatch, arguments,       run inside it, turning each call into one of `naglike.fortran`
  subroutines, solves,
  units, program
blas                       the BLAS and LAPACK that NAG's library holds
runtime, csharp            the settings that tie a copy of it to this Python, and the C# source
c/stub.c, library,         the stub that C and Fortran link, compiled with their own compiler
  sources, toolchain
build, plain               keep all that in a cache
packages                   lets other people's builds find it there
"""
