"""Printed output: Fortran's units and number formats, and the layouts of each family."""
