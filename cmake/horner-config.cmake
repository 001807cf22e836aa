# Defines horner::horner, the shared library, and horner::static.
include(${CMAKE_CURRENT_LIST_DIR}/horner-targets.cmake)
