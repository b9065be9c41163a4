# Builds the kernel source into circa_core.
