# Builds the example against an installed Circa:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.18)
project(attack LANGUAGES C)

find_package(circa 0.1 REQUIRED)
add_executable(attack attack.c)
target_link_libraries(attack PRIVATE circa::circa)
