include(../cli/command_test.cmake)

horner_add_test(pictures_basins SOURCES test_basins.c LIBRARIES horner_internals)
if(TARGET horner_io)
  horner_add_test(pictures_drawing SOURCES test_drawing.c LIBRARIES horner_io)
endif()

horner_add_command_test(pictures_charts FILE test_charts.py)
horner_add_command_test(pictures_rasters FILE test_rasters.py)
horner_add_command_test(pictures_devices FILE test_devices.py LABELS opencl)
