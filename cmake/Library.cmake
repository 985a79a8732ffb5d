# The geometry library: circlet::circlet (shared) and circlet::static.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB portable_sources CONFIGURE_DEPENDS ${src}/scalar/*.c ${src}/dispatch/*.c ${src}/scene/*.c
     ${src}/clearance/*.c)
# Only these files get the flags for OpenMP. In any other, its pragmas draw a warning.
set(threaded_sources ${src}/dispatch/contacts.c ${src}/dispatch/execute.c ${src}/scene/job.c)
list(REMOVE_ITEM portable_sources ${threaded_sources})
add_library(circlet_objects OBJECT ${portable_sources})
add_library(circlet_threaded OBJECT ${threaded_sources})
circlet_configure(circlet_objects)
circlet_configure(circlet_threaded)

# Containers that the readers use too. Their symbols are hidden, so each shared library has a copy.
file(GLOB common_sources CONFIGURE_DEPENDS ${src}/common/*.c)
add_library(circlet_common OBJECT ${common_sources})
circlet_configure(circlet_common)
set(circlet_objects $<TARGET_OBJECTS:circlet_objects> $<TARGET_OBJECTS:circlet_threaded>
    $<TARGET_OBJECTS:circlet_common>)

# The kernels are compiled once for each instruction set. No other file gets such flags, so one
# binary runs on any CPU of its architecture.
function(circlet_tier name)
  file(GLOB kernel_sources CONFIGURE_DEPENDS ${src}/simd/*.c)
  # The shortcuts take longer tiles (see lanes.h). The general solvers use some of their stages too.
  set(long_only ${src}/simd/shortcuts.c ${src}/simd/line_circle.c)
  list(REMOVE_ITEM kernel_sources ${long_only})
  add_library(circlet_${name} OBJECT ${kernel_sources})
  add_library(circlet_${name}_long OBJECT ${long_only} ${src}/simd/columns.c ${src}/simd/circles.c
              ${src}/simd/circle_newton.c ${src}/simd/level_sets.c)
  target_compile_definitions(circlet_${name}_long PRIVATE CRL_LONG_TILES)
  string(TOUPPER ${name} macro)
  foreach(target circlet_${name} circlet_${name}_long)
    circlet_configure(${target})
    target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_BINARY_DIR}/circlet-simde)
    target_compile_definitions(${target} PRIVATE CRL_TIER_${macro})
    target_compile_options(${target} PRIVATE ${ARGN})
    # Tracking the scope of every inlined variable makes a kernel ten times as slow to compile.
    if(CMAKE_C_FLAGS MATCHES "-fsanitize=address")
      target_compile_options(${target} PRIVATE -fno-sanitize-address-use-after-scope
                             -fno-sanitize=alignment,pointer-overflow)
    endif()
    list(APPEND circlet_objects $<TARGET_OBJECTS:${target}>)
  endforeach()
  set(circlet_objects ${circlet_objects} PARENT_SCOPE)
endfunction()

if(CIRCLET_SIMD AND CMAKE_SIZEOF_VOID_P EQUAL 8
   AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64|aarch64|arm64)$")
  find_path(CIRCLET_SIMDE_DIR simde/simde-common.h NO_CMAKE_FIND_ROOT_PATH)
  if(NOT CIRCLET_SIMDE_DIR)
    message(FATAL_ERROR "The vector kernels need the SIMDe headers (Debian: libsimde-dev). "
                        "Install them, or pass -DCIRCLET_SIMD=OFF for the slow scalar path alone.")
  endif()
  # A folder that holds SIMDe alone keeps the host's other headers out of a cross build.
  file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/circlet-simde)
  file(CREATE_LINK ${CIRCLET_SIMDE_DIR}/simde ${CMAKE_BINARY_DIR}/circlet-simde/simde SYMBOLIC)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    circlet_tier(neon)
    target_compile_definitions(circlet_objects PRIVATE CRL_NEON_TIER)
  else()
    circlet_tier(avx2 -mavx2 -mfma -mpopcnt)
    circlet_tier(avx512 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma -mpopcnt)
    target_compile_definitions(circlet_objects PRIVATE CRL_X86_TIERS)
  endif()
endif()

set(circlet_libraries m)
if(CIRCLET_OPENMP)
  find_package(OpenMP COMPONENTS C)
endif()
if(CIRCLET_OPENMP AND OpenMP_C_FOUND)
  target_link_libraries(circlet_threaded PRIVATE OpenMP::OpenMP_C)
  list(APPEND circlet_libraries OpenMP::OpenMP_C)
else()
  target_compile_options(circlet_threaded PRIVATE -Wno-unknown-pragmas)
endif()

add_library(circlet SHARED ${circlet_objects})
add_library(circlet_static STATIC ${circlet_objects})
add_library(circlet::circlet ALIAS circlet)
add_library(circlet::static ALIAS circlet_static)
set_target_properties(circlet PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
set_target_properties(circlet_static PROPERTIES OUTPUT_NAME circlet EXPORT_NAME static)
foreach(target circlet circlet_static)
  target_link_libraries(${target} PRIVATE ${circlet_libraries})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()
