"""The MATLAB Toolbox's argument lists. No input is modified, and every output is new."""
