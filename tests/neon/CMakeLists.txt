if(TARGET circlet_neon AND CMAKE_BUILD_TYPE STREQUAL "Release")
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME neon_disassembly COMMAND_EXPAND_LISTS
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/check_disassembly.py
            ${CMAKE_OBJDUMP} $<TARGET_OBJECTS:circlet_neon> $<TARGET_OBJECTS:circlet_neon_long>)
endif()
