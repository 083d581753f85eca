find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

formtally_add_folders(${CMAKE_CURRENT_SOURCE_DIR})

# Debian's own interpreter, since it is the one that sees the python3-* packages.
find_program(FORMTALLY_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME end_to_end.${name} COMMAND ${FORMTALLY_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end)
  set_tests_properties(end_to_end.${name} PROPERTIES ENVIRONMENT "FORMTALLY_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
