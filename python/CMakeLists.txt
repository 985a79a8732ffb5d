# The package's compiled module. It holds both libraries, so that it needs no search path and cannot
# pick up another installed version. It keeps to the stable ABI, so any Python's headers will do.
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  if(SKBUILD)
    message(FATAL_ERROR "The Python package needs Python's headers (Debian: python3-dev).")
  endif()
  message(STATUS "Python's headers (Debian: python3-dev) were not found, so no package is built")
  return()
endif()

file(GLOB module_sources CONFIGURE_DEPENDS module/*.c)
add_library(circlet_python MODULE ${module_sources} ${circlet_objects}
            $<TARGET_OBJECTS:circlet_io_objects>)
circlet_configure(circlet_python)
target_include_directories(circlet_python SYSTEM PRIVATE ${Python_INCLUDE_DIRS})
target_link_libraries(circlet_python PRIVATE circlet::io_static ${circlet_libraries})
target_link_options(circlet_python PRIVATE LINKER:-Bsymbolic)
set(package ${CMAKE_CURRENT_BINARY_DIR}/circlet)
set_target_properties(circlet_python PROPERTIES PREFIX "" OUTPUT_NAME _circlet SUFFIX .abi3.so
                      LIBRARY_OUTPUT_DIRECTORY ${package})

if(SKBUILD)
  install(TARGETS circlet_python DESTINATION circlet COMPONENT wheel)
  install(TARGETS circlet_cli DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)
  if(CIRCLET_WHEEL_LICENCES) # a folder, for the libraries that scripts/wheel will put in
    install(DIRECTORY ${CIRCLET_WHEEL_LICENCES}/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses
            COMPONENT wheel)
  endif()
else()
  # With these links, PYTHONPATH=build/python imports the package without installing it.
  file(GLOB modules CONFIGURE_DEPENDS circlet/*.py circlet/*.pyi circlet/py.typed circlet/_formats)
  configure_file(circlet-convert.in ${PROJECT_BINARY_DIR}/circlet-convert COPYONLY)
  file(MAKE_DIRECTORY ${package})
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    if(NOT module STREQUAL "${package}/${name}")
      file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
    endif()
  endforeach()
endif()
