// The report of `circa devices`.
#pragma once

#include "base/text.h"
#include "device/catalogue.h"

// NULL if the engine has a device.
const char *why_no_device(const DeviceCatalogue *catalogue, CircaEngine engine);

void devices_report(Text *text, const DeviceCatalogue *catalogue, CircaFormat format);
