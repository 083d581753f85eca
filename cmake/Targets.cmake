# How a folder becomes a target.

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(FORMTALLY_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
add_link_options(LINKER:--as-needed)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_UNITY_BUILD ${FORMTALLY_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Adds each folder of `parent` that has a CMakeLists.txt.
function(formtally_add_folders parent)
  file(GLOB lists CONFIGURE_DEPENDS ${parent}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# formtally_library(name [PIXELS] [USES public...] [PRIVATE private...]): this folder's sources as
# ft_<name>. PIXELS code is optimised in every build type, since it is unusably slow otherwise.
function(formtally_library name)
  cmake_parse_arguments(ARG "PIXELS" "" "USES;PRIVATE" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(ft_${name} STATIC ${sources})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH root)
  target_include_directories(ft_${name} PUBLIC ${root})
  target_link_libraries(ft_${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_PRIVATE})
  if(ARG_PIXELS)
    target_compile_options(ft_${name} PRIVATE -O3)
  endif()
endfunction()

# formtally_test(name library...): this folder's GoogleTest sources as test_<name>.
function(formtally_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE FORMTALLY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main rapidcheck)
  add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()
