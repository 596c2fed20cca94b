"""The bridge that lets GNU Octave and MATLAB call the Toolbox layer.

The functions in m/ send their arguments to one Python process, which they start on first use.
"Octave" here stands for either language, except in the last four rows.

    Module            Job                                      The other half
    functions         writes those in m/, from the catalogue
    server            answers requests                         m/private/call.m and set_option.m
    callbacks         stands in for a solve's callbacks        m/private/solve.m
    wire, answers     values and notices as binary words       m/private/encode.m and bridge.m
    settings          what survives a restart                  m/private/bridge.m
    channel           what the two transports share
    streams           the transport through Java               m/private/over_java.m
    pipes             the transport over named pipes           m/private/over_pipes.m
    launch            the `naglike octave` command             run_function_file.m
    stage             a script's functions, and colons         staged/
    local_functions   finds those functions
"""
