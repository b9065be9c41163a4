#include "cli/output.h"

#include "base/utf8.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 2048 };

static bool is_json;
static bool has_reported;
static int write_error; // the first errno of standard output
static ExitStatus failure = STATUS_DECIDED;
static char failure_message[MESSAGE_SIZE];

void output_start(bool wants_json) {
    is_json = wants_json;
}

bool output_is_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

CircaFormat output_format(void) {
    if (is_json) {
        return CIRCA_FORMAT_JSON;
    }
    const char *no_color = getenv("NO_COLOR");
    bool has_colour = !(no_color && *no_color) && output_is_terminal(stdout);
    return has_colour ? CIRCA_FORMAT_COLOR_TEXT : CIRCA_FORMAT_TEXT;
}

static void keep_write_error(bool has_failed) {
    if (has_failed && !write_error) {
        write_error = errno;
    }
}

void output_print(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    keep_write_error(vprintf(format, arguments) < 0);
    va_end(arguments);
}

// Without Jansson, since the failure may be that memory ran out, and a path need not be UTF-8.
static void print_json_string(const char *string) {
    output_print("\"");
    while (*string) {
        uint32_t c = 0;
        size_t length = utf8_decode(string, UTF8_MOST_BYTES, &c);
        if (c < ' ' || c == UTF8_REPLACEMENT) {
            output_print("\\u%04x", c);
        } else {
            output_print("%s%.*s", c == '"' || c == '\\' ? "\\" : "", (int)length, string);
        }
        string += length;
    }
    output_print("\"");
}

// Ends a JSON object with the member "error".
static void print_failure(const char *diagnostics) {
    output_print("\"error\": {\"status\": %d, \"message\": ", failure);
    print_json_string(failure_message);
    if (diagnostics) {
        output_print(", \"diagnostics\": ");
        print_json_string(diagnostics);
    }
    output_print("}}\n");
    has_reported = true;
}

void output_report(const char *report) {
    if (is_json && failure) {
        output_print("%.*s, ", (int)(strrchr(report, '}') - report), report);
        print_failure(NULL);
    } else {
        output_print("%s", report);
    }
    has_reported = true;
    keep_write_error(fflush(stdout) != 0); // so that notes follow the report in a shared log
}

void output_note(const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "circa: %s\n", message);
}

static void keep_failure(ExitStatus status, const char *message) {
    if (!failure) {
        failure = status;
        (void)snprintf(failure_message, sizeof failure_message, "%s", message);
    }
}

bool output_fail(ExitStatus status, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool has_place = strstr(message, ": error: ") != NULL;
    (void)fprintf(stderr, "%s%s\n", has_place ? "" : "circa: error: ", message);
    keep_failure(status, message);
    return false;
}

bool output_succeeded(CircaStatus status) {
    return status == CIRCA_OK ||
           output_fail(status == CIRCA_BAD_INPUT ? STATUS_BAD_INPUT : STATUS_SYSTEM_FAILURE, "%s",
                       circa_error_message());
}

bool output_built(CircaStatus status, const CircaTheory *theory) {
    const char *diagnostics = circa_theory_diagnostics(theory);
    (void)fputs(diagnostics, stderr);
    if (status != CIRCA_BAD_INPUT || !strstr(diagnostics, circa_error_message())) {
        return output_succeeded(status);
    }
    keep_failure(STATUS_BAD_INPUT, circa_error_message());
    if (is_json) {
        output_print("{");
        print_failure(diagnostics);
    }
    return false;
}

// What stands in the way of creating the file, as an errno; 0 for nothing.
static int creation_error(const char *path) {
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    int length =
        snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (length >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    return access(folder, W_OK) == 0 ? 0 : errno;
}

bool output_check_path(const Option *option, const char *path, const char *input_path) {
    if (!*path) {
        return output_fail(STATUS_BAD_INPUT, "%s needs the name of a file", option->name);
    }
    struct stat output;
    struct stat input;
    bool exists = stat(path, &output) == 0;
    if (exists && S_ISREG(output.st_mode) && input_path && stat(input_path, &input) == 0 &&
        input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
        return output_fail(STATUS_BAD_INPUT, "%s would overwrite the input '%s'", option->name,
                           input_path);
    }
    int cause = exists ? (S_ISDIR(output.st_mode) ? EISDIR : 0) : creation_error(path);
    return !cause ||
           output_fail(STATUS_SYSTEM_FAILURE, "cannot write %s: %s", path, strerror(cause));
}

ExitStatus output_finish(ExitStatus status) {
    if (is_json && failure && !has_reported) {
        output_print("{");
        print_failure(NULL);
    }
    keep_write_error(fflush(stdout) != 0);
    // EPIPE, where SIGPIPE is ignored, only says that the reader has seen enough.
    if (write_error && write_error != EPIPE) {
        output_fail(STATUS_SYSTEM_FAILURE, "cannot write to standard output: %s",
                    strerror(write_error));
    }
    return failure ? failure : status;
}
