from setuptools import Extension, setup

setup(name="wrapper", ext_modules=[Extension("wrapper", ["wrapper.c"], libraries=["npsol"])])
