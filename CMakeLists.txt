cmake_minimum_required(VERSION 3.25)
project(formtally VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Turns scanned paper questionnaires into scored, checked data")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(FORMTALLY_TESTS "Build the tests and the tools that they use" OFF)
option(FORMTALLY_UNITY "Compile each folder as one file: far quicker from cold, slower after one edit" ON)
option(FORMTALLY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/Dependencies.cmake)

# The build tree mirrors an installation, so the program finds its data the same way in both.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/formtally)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/templates ${PROJECT_BINARY_DIR}/share/formtally/templates SYMBOLIC)

formtally_add_folders(src)
add_subdirectory(packaging)

if(FORMTALLY_TESTS)
  enable_testing()
  formtally_add_folders(tools)
  add_subdirectory(tests)
endif()
