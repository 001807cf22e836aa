#include "opencl/mirrors.h"

typedef struct buffer_facts {
    cl_context owner;
    cl_mem_object_type type;
    cl_mem_flags flags;
    cl_mem whole; /* the buffer itself, or the one of which it is a sub-buffer */
    size_t origin, size;
} buffer_facts;

static cl_int describe_buffer(cl_mem buffer, buffer_facts *facts)
{
    *facts = (buffer_facts){0};
    const struct {
        cl_mem_info question;
        size_t size;
        void *answer;
    } questions[] = {{CL_MEM_CONTEXT, sizeof(cl_context), &facts->owner},
                     {CL_MEM_TYPE, sizeof facts->type, &facts->type},
                     {CL_MEM_FLAGS, sizeof facts->flags, &facts->flags},
                     {CL_MEM_ASSOCIATED_MEMOBJECT, sizeof(cl_mem), &facts->whole},
                     {CL_MEM_OFFSET, sizeof facts->origin, &facts->origin},
                     {CL_MEM_SIZE, sizeof facts->size, &facts->size}};
    cl_int code = CL_SUCCESS;
    for (size_t i = 0; code == CL_SUCCESS && i < sizeof questions / sizeof *questions; i++)
        code = cl.GetMemObjectInfo(buffer, questions[i].question, questions[i].size,
                                   questions[i].answer, NULL);
    facts->whole = facts->whole != NULL ? facts->whole : buffer;
    return code;
}

/* Kernels read back what they have written, and hard rows go to the host and back. */
static const char *unfitness(const session *self, const buffer_facts *facts)
{
    if (facts->type != CL_MEM_OBJECT_BUFFER)
        return "is an image or a pipe, and must be a plain buffer";
    if (facts->owner != self->device_context)
        return "belongs to another OpenCL context than the queue does";
    if (facts->flags & CL_MEM_WRITE_ONLY)
        return "is CL_MEM_WRITE_ONLY, but kernels read their results; make it CL_MEM_READ_WRITE";
    if (facts->flags & (CL_MEM_HOST_NO_ACCESS | CL_MEM_HOST_WRITE_ONLY))
        return "has a CL_MEM_HOST_ flag that forbids reading, but the host settles hard rows";
    return NULL;
}

static bool share_bytes(const buffer_facts *a, const buffer_facts *b)
{
    return a->whole == b->whole && a->origin < b->origin + b->size &&
           b->origin < a->origin + a->size;
}

/* Two buffers over the same bytes would have different addresses, so that a result could overlap an
 * input unseen. */
horner_status adopt_buffer(void *state, kept_range *adopted)
{
    session *self = state;
    if (check_not_forked(self->context) != HORNER_OK)
        return HORNER_ERROR_UNAVAILABLE;
    buffer_facts facts;
    cl_int code = describe_buffer(adopted->buffer, &facts);
    const char *fault = code == CL_INVALID_MEM_OBJECT ? "is not an OpenCL buffer"
                        : code == CL_SUCCESS          ? unfitness(self, &facts)
                                                      : NULL;
    cl_mem other;
    for (int i = 0; code == CL_SUCCESS && (other = callers_buffer(self, i)) != NULL; i++) {
        buffer_facts known;
        code = describe_buffer(other, &known);
        if (code == CL_SUCCESS && share_bytes(&facts, &known))
            fault = "overlaps another that has an address; use offsets into one of the two";
    }
    if (fault != NULL)
        return fail(self->context, HORNER_ERROR_ARGUMENT, "the buffer %s", fault);
    if (code != CL_SUCCESS)
        return session_check(self, code, "asking about a buffer");
    adopted->is_read_only = (facts.flags & (CL_MEM_READ_ONLY | CL_MEM_HOST_READ_ONLY)) != 0;
    return add_callers_mirror(self, adopted->buffer, facts.size, &adopted->range);
}
