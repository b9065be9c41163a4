# run.py looks for this program in bench/, beside the circa command.
add_executable(hash_insert hash_insert.c)
target_link_libraries(hash_insert PRIVATE circa_core)
