#include "opencl/devices.h"

#include "common/parallel.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PLATFORMS = 32,
    MOST_DEVICES_A_PLATFORM = 64,
    MOST_DIMENSIONS = 16,
    LONGEST_TEXT = 1024,
    PLATFORM_NOT_FOUND = -1001,    /* from the ICD loader */
    DEVICE_BOARD_NAME_AMD = 0x4038 /* from cl_amd_device_attribute_query */
};

/* Loaders and drivers start at their first call, and some show a second thread no devices until
 * they have finished. */
static pthread_mutex_t discovery = PTHREAD_MUTEX_INITIALIZER;

/* A series of clGetDeviceInfo calls, which stops at the first error. */
typedef struct device_query {
    cl_device_id device;
    cl_int error;
} device_query;

static void ask(device_query *self, cl_device_info question, void *answer, size_t size)
{
    if (self->error == CL_SUCCESS)
        self->error = cl.GetDeviceInfo(self->device, question, size, answer, NULL);
}

static cl_uint ask_uint(device_query *self, cl_device_info question)
{
    cl_uint answer = 0;
    ask(self, question, &answer, sizeof answer);
    return answer;
}

static cl_ulong ask_ulong(device_query *self, cl_device_info question)
{
    cl_ulong answer = 0;
    ask(self, question, &answer, sizeof answer);
    return answer;
}

static void copy_trimmed(char *to, size_t size, const char *text)
{
    text += strspn(text, " ");
    size_t length = strnlen(text, size - 1);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    memcpy(to, text, length);
    to[length] = '\0';
}

static void ask_text(device_query *self, cl_device_info question, char *answer, size_t size)
{
    char text[LONGEST_TEXT] = "";
    ask(self, question, text, sizeof text - 1);
    copy_trimmed(answer, size, text);
}

/* Drivers from before OpenCL 1.2 refuse the question if the answer is no. */
static bool ask_f64(device_query *self)
{
    const cl_device_fp_config needed = CL_FP_ROUND_TO_NEAREST | CL_FP_INF_NAN | CL_FP_DENORM;
    if (self->error != CL_SUCCESS)
        return false;
    cl_device_fp_config arithmetic = ask_ulong(self, CL_DEVICE_DOUBLE_FP_CONFIG);
    if (self->error == CL_INVALID_VALUE)
        self->error = CL_SUCCESS;
    return (arithmetic & needed) == needed;
}

static int64_t ask_largest_group(device_query *self)
{
    size_t in_all = 0;
    size_t along[MOST_DIMENSIONS] = {0};
    ask(self, CL_DEVICE_MAX_WORK_GROUP_SIZE, &in_all, sizeof in_all);
    ask(self, CL_DEVICE_MAX_WORK_ITEM_SIZES, along, sizeof along);
    size_t largest = along[0] < in_all ? along[0] : in_all;
    return largest > 1 ? (int64_t)largest : 1;
}

/* ROCm names a device by its architecture, as in "gfx1030", and gives the name that it is sold
 * under apart. Other drivers for AMD's cards refuse the question. */
static void ask_name(device_query *self, device_facts *facts)
{
    char *name = facts->listed.name;
    ask_text(self, CL_DEVICE_NAME, name, sizeof facts->listed.name);
    if (facts->vendor != VENDOR_AMD)
        return;
    device_query optional = *self;
    char board[sizeof facts->listed.name];
    ask_text(&optional, DEVICE_BOARD_NAME_AMD, board, sizeof board);
    if (optional.error != CL_SUCCESS || board[0] == '\0' || strstr(name, board) != NULL)
        return;
    char both[LONGEST_TEXT];
    (void)snprintf(both, sizeof both, "%s (%s)", board, name);
    copy_trimmed(name, sizeof facts->listed.name, both);
}

static bool ask_if_embedded(device_query *self)
{
    char profile[32];
    ask_text(self, CL_DEVICE_PROFILE, profile, sizeof profile);
    return strcmp(profile, "EMBEDDED_PROFILE") == 0;
}

/* The proofs assume the full profile's accuracy. The embedded profile allows 3 ulp in a quotient
 * and 4 in a square root, which only f32 has a build option to tighten. */
static const char *ask_defect(device_query *self, cl_device_fp_config f32_arithmetic,
                              bool is_embedded)
{
    const cl_device_fp_config needed = CL_FP_ROUND_TO_NEAREST | CL_FP_INF_NAN;
    if (!ask_uint(self, CL_DEVICE_AVAILABLE))
        return "it is not available";
    if (!ask_uint(self, CL_DEVICE_COMPILER_AVAILABLE))
        return "its driver has no compiler";
    if ((ask_uint(self, CL_DEVICE_ENDIAN_LITTLE) != 0) !=
        (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__))
        return "its byte order is not the host's";
    if ((f32_arithmetic & needed) != needed)
        return "it lacks infinities or rounding to nearest";
    if (is_embedded && (f32_arithmetic & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) == 0)
        return "its embedded profile allows larger errors in division than the proofs do";
    return NULL;
}

static cl_int describe(cl_platform_id platform, cl_device_id id, device_facts *facts)
{
    *facts = (device_facts){.listed.size = sizeof facts->listed, .platform = platform, .id = id};
    horner_device *listed = &facts->listed;
    char text[LONGEST_TEXT] = "";
    device_query self = {
        id, cl.GetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof text - 1, text, NULL)};
    copy_trimmed(listed->platform, sizeof listed->platform, text);
    facts->vendor = ask_uint(&self, CL_DEVICE_VENDOR_ID);
    ask_text(&self, CL_DEVICE_VENDOR, facts->vendor_name, sizeof facts->vendor_name);
    ask_name(&self, facts);
    ask_text(&self, CL_DRIVER_VERSION, listed->driver, sizeof listed->driver);
    /* A simulator may claim every type at once, so the GPU bit comes first. */
    cl_device_type type = ask_ulong(&self, CL_DEVICE_TYPE);
    listed->is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    /* Mesa's llvmpipe imitates a GPU, whichever type it reports. */
    bool is_llvmpipe = strstr(listed->name, "llvmpipe") != NULL;
    facts->is_cpu = !listed->is_gpu && !is_llvmpipe && (type & CL_DEVICE_TYPE_CPU) != 0;
    facts->limits_loops = is_llvmpipe;
    bool is_embedded = ask_if_embedded(&self);
    listed->has_f64 = ask_f64(&self) && !is_embedded;
    listed->shares_host_memory = ask_uint(&self, CL_DEVICE_HOST_UNIFIED_MEMORY) != 0;
    listed->compute_units = (int32_t)ask_uint(&self, CL_DEVICE_MAX_COMPUTE_UNITS);
    listed->memory_bytes = (int64_t)ask_ulong(&self, CL_DEVICE_GLOBAL_MEM_SIZE);
    listed->max_buffer_bytes = (int64_t)ask_ulong(&self, CL_DEVICE_MAX_MEM_ALLOC_SIZE);
    facts->megahertz = ask_uint(&self, CL_DEVICE_MAX_CLOCK_FREQUENCY);
    facts->f32_lanes = ask_uint(&self, CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT);
    facts->f32_arithmetic = ask_ulong(&self, CL_DEVICE_SINGLE_FP_CONFIG);
    facts->largest_group = ask_largest_group(&self);
    facts->defect = ask_defect(&self, facts->f32_arithmetic, is_embedded);
    return self.error;
}

/* Adds the devices that answer, and returns the error of one that did not. */
static cl_int add_platform(cl_platform_id platform, device_list *list)
{
    cl_device_id ids[MOST_DEVICES_A_PLATFORM];
    cl_uint count = 0;
    cl_int error =
        cl.GetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, MOST_DEVICES_A_PLATFORM, ids, &count);
    if (error != CL_SUCCESS || count == 0)
        return error == CL_DEVICE_NOT_FOUND ? CL_SUCCESS : error;
    if (count > MOST_DEVICES_A_PLATFORM)
        count = MOST_DEVICES_A_PLATFORM;
    device_facts *grown = realloc(list->devices, ((size_t)list->count + count) * sizeof *grown);
    if (grown == NULL)
        return CL_OUT_OF_HOST_MEMORY;
    list->devices = grown;
    for (cl_uint i = 0; i < count; i++) {
        cl_int code = describe(platform, ids[i], &grown[list->count]);
        if (code == CL_SUCCESS)
            list->count++;
        else
            error = code;
    }
    return error;
}

/* One broken driver does not hide the others' devices. */
static horner_status add_platforms(horner_context *context, device_list *list)
{
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint count = 0;
    cl_int error = cl.GetPlatformIDs(MOST_PLATFORMS, platforms, &count);
    if (error == PLATFORM_NOT_FOUND || (error == CL_SUCCESS && count == 0))
        return fail(context, HORNER_ERROR_UNAVAILABLE, "no OpenCL platform is installed");
    if (error != CL_SUCCESS)
        count = 0;
    for (cl_uint i = 0; i < count && i < MOST_PLATFORMS; i++) {
        cl_int code = add_platform(platforms[i], list);
        error = code != CL_SUCCESS ? code : error;
    }
    if (list->count > 0)
        return HORNER_OK;
    if (error != CL_SUCCESS)
        return fail(context, HORNER_ERROR_UNAVAILABLE,
                    "looking for OpenCL devices: %s (OpenCL error %d)", opencl_error_text(error),
                    error);
    return fail(context, HORNER_ERROR_UNAVAILABLE,
                "no OpenCL platform has a device (PoCL has none if it cannot create its cache "
                "folder; POCL_CACHE_DIR moves that)");
}

horner_status check_not_forked(horner_context *context)
{
    if (process_is_forked())
        return fail(context, HORNER_ERROR_UNAVAILABLE,
                    "OpenCL cannot be used in a forked child; start a new program instead");
    return HORNER_OK;
}

static horner_status check_loader(horner_context *context)
{
    horner_status status = check_not_forked(context);
    const char *missing = status == HORNER_OK ? load_opencl() : NULL;
    return missing != NULL ? fail(context, HORNER_ERROR_UNAVAILABLE, "%s", missing) : status;
}

horner_status find_devices(horner_context *context, device_list *list)
{
    *list = (device_list){NULL, 0};
    horner_status status = check_loader(context);
    if (status != HORNER_OK)
        return status;
    pthread_mutex_lock(&discovery);
    status = add_platforms(context, list);
    pthread_mutex_unlock(&discovery);
    return status;
}

horner_status find_device_of_queue(horner_context *context, cl_command_queue queue,
                                   device_facts *facts, cl_context *owner)
{
    horner_status status = check_loader(context);
    if (status != HORNER_OK)
        return status;
    cl_device_id id = NULL;
    cl_platform_id platform = NULL;
    cl_int code = cl.GetCommandQueueInfo(queue, CL_QUEUE_CONTEXT, sizeof(cl_context), owner, NULL);
    if (code == CL_SUCCESS)
        code = cl.GetCommandQueueInfo(queue, CL_QUEUE_DEVICE, sizeof(cl_device_id), &id, NULL);
    if (code == CL_SUCCESS)
        code = cl.GetDeviceInfo(id, CL_DEVICE_PLATFORM, sizeof(cl_platform_id), &platform, NULL);
    if (code == CL_SUCCESS)
        code = describe(platform, id, facts);
    if (code == CL_SUCCESS)
        return HORNER_OK;
    return fail(
        context, code == CL_INVALID_COMMAND_QUEUE ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_DEVICE,
        "asking for the queue's device: %s (OpenCL error %d)", opencl_error_text(code), code);
}
