cmake_minimum_required(VERSION 3.16)
project(callers C Fortran)

find_package(naglike REQUIRED)
add_executable(container npsol_container.c)
add_executable(fit e04usf_hs57.f90)
target_link_libraries(container naglike::naglike)
target_link_libraries(fit naglike::naglike)

# As in a project that knows nothing of naglike.
find_library(NPSOL npsol REQUIRED)
add_executable(unchanged npsol_container.c)
target_link_libraries(unchanged ${NPSOL} m)

find_library(NPSOL_ARCHIVE libnpsol.a REQUIRED)
add_executable(archived npsol_container.c)
target_link_libraries(archived ${NPSOL_ARCHIVE} m)

find_library(NAG nag_nag REQUIRED)
add_executable(nags_blas own_routines.c)
target_link_libraries(nags_blas ${NAG})
add_executable(packaged_blas own_routines.c)
target_link_libraries(packaged_blas naglike::naglike)
