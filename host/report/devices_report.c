#include "report/devices_report.h"

#include "report/plan_json.h"
#include "report/writing.h"

#include <inttypes.h>

const char *why_no_device(const DeviceCatalogue *catalogue, CircaEngine engine) {
    if (engine == CIRCA_ENGINE_OPENCL) {
        return catalogue->why_no_opencl;
    }
    return engine == CIRCA_ENGINE_CUDA ? catalogue->why_no_cuda : NULL;
}

static json_t *device_to_json(Arena *arena, const DeviceInfo *device) {
    json_t *object = arena_json(arena, json_object());
    json_put(object, "engine", json_string(circa_engine_name(device->engine)));
    json_put(object, "device", json_integer(device->index));
    json_put(object, "name", json_foreign_string(arena, device->name));
    json_put(object, "driver", json_foreign_string(arena, device->driver));
    json_put(object, "gpu", json_boolean(device->is_gpu));
    json_put(object, "compute_units", json_integer(device->compute_units));
    json_put(object, "memory", json_integer((json_int_t)device->memory));
    return object;
}

static void devices_json(Text *text, const DeviceCatalogue *catalogue) {
    Arena *arena = text->arena;
    json_t *root = arena_json(arena, json_object());
    json_t *devices = json_array();
    json_put(root, "devices", devices);
    for (uint32_t i = 0; i < catalogue->count; i++) {
        arena_json_append(devices, json_incref(device_to_json(arena, &catalogue->devices[i])));
    }
    json_t *missing = json_object();
    json_put(root, "missing", missing);
    for (CircaEngine engine = CIRCA_ENGINE_CPU; circa_engine_name(engine); engine++) {
        const char *why = why_no_device(catalogue, engine);
        if (why) {
            json_put(missing, circa_engine_name(engine), json_foreign_string(arena, why));
        }
    }
    write_json(text, root);
}

static void devices_text(Text *text, const DeviceCatalogue *catalogue) {
    text_add(text, "engine  device  kind  units      memory  name\n");
    for (uint32_t i = 0; i < catalogue->count; i++) {
        const DeviceInfo *device = &catalogue->devices[i];
        text_format(text, "%-6s  %6u  %-4s  %5u  %6" PRIu64 " MiB  %s (%s)\n",
                    circa_engine_name(device->engine), device->index,
                    device->is_gpu ? "GPU" : "CPU", device->compute_units, device->memory >> 20,
                    device->name, device->driver);
    }
    for (CircaEngine engine = CIRCA_ENGINE_CPU; circa_engine_name(engine); engine++) {
        const char *why = why_no_device(catalogue, engine);
        if (why) {
            text_format(text, "%-6s    none: %s\n", circa_engine_name(engine), why);
        }
    }
}

void devices_report(Text *text, const DeviceCatalogue *catalogue, CircaFormat format) {
    if (format == CIRCA_FORMAT_JSON) {
        devices_json(text, catalogue);
    } else {
        devices_text(text, catalogue);
    }
}
