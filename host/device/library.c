#include "device/library.h"

#include <dlfcn.h>
#include <string.h>

static bool take_functions(void *library, const LibraryFunction *functions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, functions[i].name);
        if (!address) {
            return false;
        }
        memcpy(functions[i].pointer, &address, sizeof address);
    }
    return true;
}

bool library_load(const char *const *files, const LibraryFunction *functions, size_t count) {
    bool is_loaded = take_functions(RTLD_DEFAULT, functions, count);
    for (; !is_loaded && *files; files++) {
        void *library = dlopen(*files, RTLD_NOW | RTLD_LOCAL);
        is_loaded = library && take_functions(library, functions, count);
    }
    return is_loaded;
}
