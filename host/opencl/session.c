#include "opencl/session.h"

#include "common/parallel.h"

enum {
    QUEUE_COUNT = 3
};

horner_status session_check(session *self, cl_int code, const char *doing)
{
    if (code == CL_SUCCESS)
        return HORNER_OK;
    self->error = code;
    if (self->shared != NULL)
        retire_device(self->shared);
    fail(self->context, HORNER_ERROR_DEVICE, "%s: %s: %s (OpenCL error %d)",
         self->facts.listed.name, doing, opencl_error_text(code), code);
    return HORNER_ERROR_DEVICE;
}

horner_status session_start(session *self)
{
    if (self->facts.defect != NULL)
        return fail(self->context, HORNER_ERROR_UNAVAILABLE, "%s cannot be used: %s",
                    self->facts.listed.name, self->facts.defect);
    cl_device_id id = self->facts.id;
    cl_int code = join_device(&self->facts, &self->device_context, &self->shared);
    if (code == CL_SUCCESS)
        self->kernels =
            cl.CreateCommandQueue(self->device_context, id, CL_QUEUE_PROFILING_ENABLE, &code);
    if (code == CL_SUCCESS)
        self->uploads = cl.CreateCommandQueue(self->device_context, id, 0, &code);
    if (code == CL_SUCCESS)
        self->downloads = cl.CreateCommandQueue(self->device_context, id, 0, &code);
    if (code == CL_SUCCESS)
        self->spare = cl.CreateBuffer(self->device_context, CL_MEM_READ_WRITE,
                                      PROBE_REALS * sizeof(double), NULL, &code);
    return session_check(self, code, "starting");
}

void session_stop(session *self)
{
    release_buffer(&self->spare);
    const cl_command_queue queues[QUEUE_COUNT] = {self->uploads, self->kernels, self->downloads};
    for (int i = 0; i < QUEUE_COUNT; i++)
        if (queues[i] != NULL)
            (void)cl.ReleaseCommandQueue(queues[i]);
    if (self->shared != NULL)
        leave_device(self->shared);
    self->shared = NULL;
    self->uploads = self->kernels = self->downloads = NULL;
    self->device_context = NULL;
}

/* Each queue may be waiting for another, so all are flushed first. A wait that fails for lack
 * of memory has not waited, so it gets a second try. */
void session_drain(session *self)
{
    const cl_command_queue queues[QUEUE_COUNT] = {self->uploads, self->kernels, self->downloads};
    for (int i = 0; i < QUEUE_COUNT; i++)
        (void)cl.Flush(queues[i]);
    for (int i = 0; i < QUEUE_COUNT; i++)
        if (cl.Finish(queues[i]) != CL_SUCCESS)
            (void)cl.Finish(queues[i]);
}

/* Waiting for the last event first wakes the thread only once. */
cl_int wait_for_chain(const cl_event *events, cl_uint count)
{
    cl_int code = cl.WaitForEvents(1, &events[count - 1]);
    return code == CL_SUCCESS ? cl.WaitForEvents(count, events) : code;
}

cl_int conclude_command(session *self, cl_int code, cl_event *done)
{
    if (code == CL_SUCCESS)
        code = cl.WaitForEvents(1, done);
    if (code != CL_SUCCESS)
        session_drain(self);
    release_event(done);
    return code;
}

cl_int copy_and_wait(session *self, operand_access direction, cl_mem buffer, size_t offset,
                     byte_span host)
{
    cl_event done = NULL;
    cl_int code = direction == OPERAND_IN
                      ? cl.EnqueueWriteBuffer(self->kernels, buffer, CL_FALSE, offset, host.size,
                                              host.begin, 0, NULL, &done)
                      : cl.EnqueueReadBuffer(self->kernels, buffer, CL_FALSE, offset, host.size,
                                             host.begin, 0, NULL, &done);
    return conclude_command(self, code, &done);
}

cl_int make_buffer(session *self, cl_mem_flags flags, byte_span contents, cl_mem *buffer)
{
    cl_int code;
    *buffer = cl.CreateBuffer(self->device_context, flags, contents.size, NULL, &code);
    if (code == CL_SUCCESS && contents.begin != NULL)
        code = copy_and_wait(self, OPERAND_IN, *buffer, 0, contents);
    if (code != CL_SUCCESS)
        release_buffer(buffer);
    return code;
}

/* A forked child may forget kept ranges, and must leave the driver alone as it does. */
void release_buffer(cl_mem *buffer)
{
    if (*buffer != NULL && !process_is_forked())
        (void)cl.ReleaseMemObject(*buffer);
    *buffer = NULL;
}

void release_event(cl_event *event)
{
    if (*event != NULL)
        (void)cl.ReleaseEvent(*event);
    *event = NULL;
}
