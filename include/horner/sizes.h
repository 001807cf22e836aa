/* How a struct whose `size` is left 0 keeps every member. A program need not use anything here.
 *
 * To the library a size of 0 means the struct's first release, since binaries built on 1.0 and 1.1
 * pass that. So a function that takes a struct which has grown has an inline wrapper, at the end of
 * its header, to put in the size that the caller was compiled with. A macro gives the wrapper the
 * function's name, in a call and where its address is taken. A size that is not 0 is passed on.
 *
 * Define HORNER_NO_WRAPPERS to name the exported functions themselves, as a program must that
 * defines its own in their place. It then sets every size, as does one that calls through dlsym. */
#ifndef HORNER_SIZES_H
#define HORNER_SIZES_H

#include <stddef.h>
#include <string.h>

/* `given`; or, if its size is 0, a copy in `room` that has the size `whole`. */
static inline const void *horner_sized_input(const void *given, void *room, size_t whole)
{
    if (!given || *(const size_t *)given != 0)
        return given;
    memcpy(room, given, whole);
    return memcpy(room, &whole, sizeof whole);
}

/* The same for a struct, and for the one that its member at `offset` points to. */
static inline const void *horner_sized_nest(const void *given, void *room, size_t whole,
                                            size_t offset, void *inner_room, size_t inner_whole)
{
    const void *outer = horner_sized_input(given, room, whole), *inner;
    const size_t size = outer ? *(const size_t *)outer : 0;
    if (size < offset + sizeof inner || size > whole)
        return outer;
    memmove(room, outer, size);
    memcpy(&inner, (char *)room + offset, sizeof inner);
    inner = horner_sized_input(inner, inner_room, inner_whole);
    memcpy((char *)room + offset, &inner, sizeof inner);
    return room;
}

/* A struct that the library fills gets its size in place. */
static inline void *horner_sized_output(void *given, size_t whole)
{
    if (given && *(size_t *)given == 0)
        *(size_t *)given = whole;
    return given;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): types, and lists of parameters */
/* HORNER_ROOM is a struct that lasts until the wrapped call returns. */
#ifdef __cplusplus
extern "C++" {
template <typename type> static inline void *horner_address(type &&temporary)
{
    return &temporary;
}
}
#define HORNER_ROOM(type) horner_address(type())
#else
#define HORNER_ROOM(type) (&(type){0})
#endif

#define HORNER_IN(type, given)                                                                     \
    (const type *)horner_sized_input(given, HORNER_ROOM(type), sizeof(type))
#define HORNER_NEST(type, given, inner_type, member)                                               \
    (const type *)horner_sized_nest(given, HORNER_ROOM(type), sizeof(type),                        \
                                    offsetof(type, member), HORNER_ROOM(inner_type),               \
                                    sizeof(inner_type))
#define HORNER_OUT(type, given) (type *)horner_sized_output(given, sizeof(type))

#define HORNER_WRAPPER(function, parameters, arguments)                                            \
    static inline horner_status function##_sized parameters                                        \
    {                                                                                              \
        return function arguments;                                                                 \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
