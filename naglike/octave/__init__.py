"""The bridge that lets GNU Octave call the Toolbox layer.

The functions in m/ send their arguments to one Python process, which Octave starts on first use.

    Module     Job                                Octave's half
    launch     the `naglike octave` command       run_function_file.m
    server     answers Octave's requests          m/private/call.m, solve.m and ask.m
    wire       values as binary words             m/private/encode.m and decode.m
    channel    the pipes, and the process's end   m/private/transport.m
    settings   what survives a restart
"""
