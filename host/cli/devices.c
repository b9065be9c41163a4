// circa devices
#include "cli/output.h"

ExitStatus run_devices(const Arguments *arguments) {
    (void)arguments;
    CircaDevices *devices = NULL;
    const char *report = NULL;
    if (output_succeeded(circa_devices_list(&devices)) &&
        output_succeeded(circa_devices_report(devices, output_format(), &report))) {
        output_report(report);
    }
    circa_devices_free(devices);
    return STATUS_DECIDED;
}
